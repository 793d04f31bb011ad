using System;
using System.IO;
using Microsoft.Build.Framework;

namespace Traverse;

/// <summary>Resolves every version of Microsoft.Build.Traversal to the stand-in beside this assembly.</summary>
public sealed class TraversalResolver : SdkResolver
{
    public override string Name => "traverse";

    public override int Priority => 0;

    public override SdkResult Resolve(SdkReference sdk, SdkResolverContext context, SdkResultFactory results) =>
        sdk.Name.Equals("Microsoft.Build.Traversal", StringComparison.OrdinalIgnoreCase)
            ? results.IndicateSuccess(Path.Combine(Path.GetDirectoryName(GetType().Assembly.Location), "sdk"), sdk.Version)
            : null;
}

using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;

namespace Traverse;

/// <summary>A target that declares both inputs and outputs has them here, as full paths.</summary>
sealed record TargetRun(string Name, string Folder, bool Declares);

sealed class TaskRun
{
    public string Name, File;
    public int Line;
    public TargetRun Target;
    public string[] Callers;
    public readonly Dictionary<string, List<string>> Parameters = new(StringComparer.OrdinalIgnoreCase);
}

/// <summary>What MSBuild read and ran. The worker only collects; src/cache decides what it means.</summary>
sealed class Observation
{
    /// <summary>The .NET installation, then the package folders. Files there never change under one name.</summary>
    public static string[] Immutable = [];

    readonly long since = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
    readonly Dictionary<string, Fields> probes = new(), listings = new();

    public readonly HashSet<Observation> Parts = new();
    public readonly HashSet<string> Imports = new(), Reads = new(), Variables = new(), Functions = new();
    public readonly List<Fields> Targets = new();
    public readonly List<TaskRun> Tasks = new();

    public static bool IsInSdk(string path) => path.StartsWith(Immutable[0], StringComparison.Ordinal) || path.StartsWith(AppContext.BaseDirectory, StringComparison.Ordinal);

    public static bool IsImmutable(string path)
    {
        foreach (string folder in Immutable) if (path.StartsWith(folder, StringComparison.Ordinal)) return true;
        return IsInSdk(path);
    }

    /// <summary>Null for text that cannot be a path.</summary>
    public static string FullPath(string text, string folder) =>
        text.Length is 0 or > 2048 || text.AsSpan().IndexOfAny('\n', '\0') >= 0 ? null : Path.GetFullPath(text.Replace('\\', Path.DirectorySeparatorChar), folder);

    /// <summary>Task assemblies that can change. .NET cannot unload them, so a worker that holds one is not used again.</summary>
    public static IEnumerable<string> ForeignAssemblies() => AppDomain.CurrentDomain.GetAssemblies()
        .Where(assembly => !assembly.IsDynamic).Select(assembly => assembly.Location).Where(path => path != "" && !IsImmutable(path));

    /// <summary>Globs are expanded on several threads, hence the locks.</summary>
    public void Probed(string path, string kind, bool found, string task)
    {
        lock (probes) probes.TryAdd($"{kind}:{task}:{path}", new Fields { ["path"] = path, ["kind"] = kind, ["found"] = found, ["task"] = task });
    }

    public void Listed(string folder, string kind, string pattern, string[] entries, string task)
    {
        var listing = new Fields { ["folder"] = folder, ["kind"] = kind, ["pattern"] = pattern, ["names"] = Array.ConvertAll(entries, Path.GetFileName), ["task"] = task };
        lock (listings) listings.TryAdd($"{kind}:{task}:{pattern}:{folder}", listing);
    }

    public Fields Report(bool complete)
    {
        var all = new List<Observation> { this };
        for (int i = 0; i < all.Count; i++) all.AddRange(all[i].Parts.Except(all).ToList());
        return new Fields
        {
            ["complete"] = complete,
            ["since"] = all.Min(part => part.since),
            ["imports"] = all.SelectMany(part => part.Imports).Distinct(),
            ["reads"] = all.SelectMany(part => part.Reads).Distinct(),
            ["assemblies"] = ForeignAssemblies(),
            ["variables"] = all.SelectMany(part => part.Variables).Distinct(),
            ["functions"] = all.SelectMany(part => part.Functions).Distinct(),
            ["probes"] = all.SelectMany(part => part.probes.Values),
            ["listings"] = all.SelectMany(part => part.listings.Values),
            ["targets"] = all.SelectMany(part => part.Targets),
            ["tasks"] = all.SelectMany(part => part.Tasks).Select(task => new Fields
            {
                ["name"] = task.Name,
                ["file"] = IsInSdk(task.File) ? null : task.File,
                ["line"] = task.Line,
                ["folder"] = task.Target.Folder,
                ["target"] = task.Target.Name,
                ["callers"] = task.Callers,
                ["declared"] = task.Target.Declares,
                ["parameters"] = task.Parameters,
            }),
        };
    }
}

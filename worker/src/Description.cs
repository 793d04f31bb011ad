using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using Microsoft.Build.Exceptions;
using Microsoft.Build.Execution;

namespace Traverse;

/// <summary>Facts about a project that only MSBuild, or .NET, can read.</summary>
static class Description
{
    /// <summary>The evaluated project, whole. Values are unescaped.</summary>
    public static Fields Of(ProjectInstance project) => new()
    {
        ["properties"] = project.Properties.ToDictionary(property => property.Name, property => property.EvaluatedValue),
        ["items"] = project.Items.Select(item => new Fields
        {
            ["type"] = item.ItemType,
            ["include"] = item.EvaluatedInclude,
            ["file"] = item.GetMetadataValue("DefiningProjectFullPath"),
            ["recursiveDir"] = item.GetMetadataValue("RecursiveDir"),
            ["metadata"] = item.Metadata.ToDictionary(metadata => metadata.Name, metadata => metadata.EvaluatedValue),
        }).ToList(),
        ["imports"] = project.ImportPaths.ToList(),
        ["targets"] = project.Targets.Values.Where(target => !Observation.IsInSdk(target.FullPath)).Select(target => new Fields
        {
            ["name"] = target.Name,
            ["file"] = target.FullPath,
            ["line"] = target.Location.Line,
            ["column"] = target.Location.Column,
            ["before"] = project.ExpandString(target.BeforeTargets),
            ["after"] = project.ExpandString(target.AfterTargets),
            ["dependsOn"] = project.ExpandString(target.DependsOnTargets),
        }).ToList(),
        ["initialTargets"] = project.InitialTargets,
        ["defaultTargets"] = project.DefaultTargets,
    };

    /// <summary>The targets from outside the SDK that replace this one, or would run before or after it.</summary>
    public static IEnumerable<string> HooksOn(string name, ProjectInstance project) =>
        from target in project.Targets.Values
        where !Observation.IsInSdk(target.FullPath)
        where project.ExpandString($"{target.Name};{target.BeforeTargets};{target.AfterTargets}").Split(';', StringSplitOptions.TrimEntries).Contains(name, StringComparer.OrdinalIgnoreCase)
        where MayRun(target, project)
        select target.Name;

    static bool MayRun(ProjectTargetInstance target, ProjectInstance project)
    {
        try
        {
            return project.EvaluateCondition(target.Condition);
        }
        catch (InvalidProjectFileException)
        {
            return true;
        }
    }

    /// <summary>
    /// The assemblies beside this one that its code uses. A dependant copies those too, and an edit to a method body
    /// can add one without changing the reference assembly.
    /// </summary>
    public static List<string> NeighboursUsedBy(string assembly)
    {
        if (!File.Exists(assembly)) return new();
        try
        {
            using var image = new PEReader(File.OpenRead(assembly));
            if (!image.HasMetadata) return new();
            MetadataReader metadata = image.GetMetadataReader();
            var names = new List<string>();
            foreach (var handle in metadata.AssemblyReferences) names.Add(metadata.GetString(metadata.GetAssemblyReference(handle).Name));
            return names.FindAll(name => File.Exists(Path.Combine(Path.GetDirectoryName(assembly), name + ".dll")));
        }
        catch (BadImageFormatException)
        {
            return new();
        }
    }
}

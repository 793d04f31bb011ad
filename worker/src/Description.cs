using System;
using System.Collections.Generic;
using System.Diagnostics;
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
    /// The assemblies beside this one that its code uses, directly or not, with their versions. A dependant copies
    /// those too and lists them in its deps.json, though its compiler may never see them.
    /// </summary>
    public static List<string> NeighboursUsedBy(string assembly)
    {
        var files = new List<string> { assembly };
        var met = new HashSet<string>(files);
        var used = new List<string>();
        for (int i = 0; i < files.Count; i++)
        {
            var (version, references) = Read(files[i]);
            if (version == null) continue;
            if (i > 0) used.Add($"{Path.GetFileName(files[i])} {version} {FileVersionInfo.GetVersionInfo(files[i]).FileVersion}");
            files.AddRange(references.Select(name => Path.Combine(Path.GetDirectoryName(assembly), name + ".dll")).Where(met.Add).ToList());
        }
        return used;
    }

    /// <summary>No version for a file that is missing, or is no assembly.</summary>
    static (Version Version, List<string> References) Read(string assembly)
    {
        if (!File.Exists(assembly)) return default;
        try
        {
            using var image = new PEReader(File.OpenRead(assembly));
            if (!image.HasMetadata || image.GetMetadataReader() is not { IsAssembly: true } metadata) return default;
            var names = new List<string>();
            foreach (var handle in metadata.AssemblyReferences) names.Add(metadata.GetString(metadata.GetAssemblyReference(handle).Name));
            return (metadata.GetAssemblyDefinition().Version, names);
        }
        catch (BadImageFormatException)
        {
            return default;
        }
    }
}

using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Reflection;
using System.Security.Cryptography;
using System.Text.RegularExpressions;
using Microsoft.Build.Exceptions;
using Microsoft.Build.Execution;
using Microsoft.Build.Framework;
using Microsoft.Build.Logging;

namespace Traverse;

/// <summary>
/// Turns the engine's events into the current job's diagnostics and observation. It derives from ConsoleLogger only
/// because the engine then believes its verbosity, and tasks skip composing the messages that nobody would see.
/// </summary>
sealed class Observer(LoggerVerbosity verbosity, HashSet<string> opened) : ConsoleLogger(verbosity, _ => { }, null, null)
{
    static readonly DateTime LongAgo = new(1990, 1, 1, 0, 0, 0, DateTimeKind.Utc);
    static readonly Regex QualifiedMetadata = new(@"(?<!'[^;']*)%\((\w+)\.(\w+)\)");

    /// <summary>Null before MSBuild 17.11.</summary>
    static readonly PropertyInfo TaskAssembly = typeof(TaskStartedEventArgs).GetProperty("TaskAssemblyLocation");

    /// <summary>The files that a running target aged, with their true times.</summary>
    readonly Dictionary<TargetRun, List<(string File, DateTime Time)>> aged = new(ReferenceEqualityComparer.Instance);

    public override void Initialize(IEventSource events, int nodeCount) => Initialize(events);

    public override void Initialize(IEventSource events) => events.AnyEventRaised += (_, raised) =>
    {
        if (Job.Current is Job job) Note(job, raised);
    };

    public override void Shutdown() { }

    void Note(Job job, BuildEventArgs raised)
    {
        switch (raised)
        {
            case TaskParameterEventArgs parameter:
                if (parameter.Kind == TaskParameterMessageKind.TaskInput && job.Tasks.TryPeek(out TaskRun running)) NoteParameter(job, running, parameter);
                break;
            case TargetStartedEventArgs target: StartTarget(job, target); break;
            case TargetFinishedEventArgs: if (job.Targets.TryPop(out TargetRun finished)) RestoreTimes(finished); break;
            case TaskStartedEventArgs task:
                job.Tasks.Push(new TaskRun { Name = task.TaskName[(task.TaskName.LastIndexOf('.') + 1)..], File = task.TaskFile ?? "", Line = task.LineNumber, Target = job.Targets.Peek() });
                job.Seen.Tasks.Add(job.Tasks.Peek());
                if (job.Depth == 0 && job.Targets.Count > 1) job.Tasks.Peek().Callers = job.Targets.Skip(1).Select(caller => caller.Name).ToArray();
                // A task that runs in a process of its own is not among this one's assemblies.
                if (TaskAssembly?.GetValue(task) is string { Length: > 0 } assembly && !Observation.IsImmutable(assembly)) job.Tasks.Peek().Parameters["(assembly)"] = [assembly];
                break;
            case TaskFinishedEventArgs: job.Tasks.TryPop(out _); break;
            case TargetSkippedEventArgs skipped:
                if (skipped.SkipReason == TargetSkipReason.OutputsUpToDate) job.Seen.Targets.Add(new Fields { ["name"] = skipped.TargetName, ["skipped"] = true });
                break;
            case ProjectEvaluationStartedEventArgs evaluation: NoteImport(job, evaluation.ProjectFile); break;
            case ProjectImportedEventArgs import: NoteImport(job, import.ImportedProjectFile); break;
            case BuildErrorEventArgs e: Diagnose(job, "error", e.Code, e.Message, e.File, e.ProjectFile, e.LineNumber, e.ColumnNumber); break;
            case BuildWarningEventArgs w: Diagnose(job, "warning", w.Code, w.Message, w.File, w.ProjectFile, w.LineNumber, w.ColumnNumber); break;
            case BuildMessageEventArgs message when Shows(job, message): Diagnose(job, "message", "", message.Message, null, null, 0, 0); break;
        }
    }

    /// <summary>At the default verbosity the SDK's own progress lines are left out: traverse has its own.</summary>
    bool Shows(Job job, BuildMessageEventArgs message) => Verbosity switch
    {
        LoggerVerbosity.Quiet => false,
        LoggerVerbosity.Minimal => message.Importance == MessageImportance.High && message is not TaskCommandLineEventArgs
            && job.Tasks.TryPeek(out TaskRun task) && (task.Name == "Exec" || !Observation.IsInSdk(task.File)),
        LoggerVerbosity.Normal => message.Importance != MessageImportance.Low && message is not TaskCommandLineEventArgs
            && !(job.Tasks.TryPeek(out TaskRun compiler) && compiler.Name is "Csc" or "Vbc"),
        _ => true,
    };

    static void Diagnose(Job job, string severity, string code, string message, string file, string project, int line, int column) => job.Diagnostics.Add(new Fields
    {
        ["severity"] = severity, ["code"] = code ?? "", ["message"] = message ?? "", ["file"] = file, ["project"] = project,
        ["line"] = line, ["column"] = column, ["target"] = job.Targets.TryPeek(out TargetRun target) ? target.Name : null,
    });

    void NoteImport(Job job, string file)
    {
        if (string.IsNullOrEmpty(file) || !Path.IsPathRooted(file)) return;
        opened.Add(file);
        if (!Observation.IsInSdk(file)) job.Seen.Imports.Add(file);
    }

    void NoteParameter(Job job, TaskRun task, TaskParameterEventArgs parameter)
    {
        bool copy = task.Name == "Copy";
        bool whole = copy || task.Name == "PackTask" || !Observation.IsInSdk(task.File) || parameter.ItemType == "GeneratedFilesOutputPath";
        var values = new List<string>();
        foreach (object value in parameter.Items)
        {
            string text = value is ITaskItem item ? item.ItemSpec : value?.ToString() ?? "";
            // Of the SDK's thousands of values, only those that may name a file of the repository are worth sending.
            if (whole || (text.AsSpan().IndexOfAny('.', '/', '\\') >= 0 && !Observation.IsImmutable(text))) values.Add(text);
        }
        if (values.Count == 0) return;
        task.Parameters[parameter.ItemType] = values;
        if (copy && job.Forces(task.Target.Name)) Age(task.Target, CopyDestinations(task));
        if (job.Depth == 0) NoteOwnTimes(job, task, parameter.ItemType, values);
    }

    /// <summary>Some tasks compare times themselves, so their targets are as incremental as those that declare outputs.</summary>
    void NoteOwnTimes(Job job, TaskRun task, string parameter, List<string> values)
    {
        bool cache = (task.Name, parameter) is ("DefineStaticWebAssets", "CacheManifestPath") or ("GenerateStaticWebAssetsDevelopmentManifest" or "StaticWebAssetsGeneratePackManifest", "ManifestPath");
        if (!cache && (task.Name, parameter) != ("GenerateResource", "OutputResources")) return;
        List<string> files = values.ConvertAll(file => Observation.FullPath(file, task.Target.Folder));
        NoteIncremental(job, task.Target, Observation.IsInSdk(task.File), [], files);
        // The cache has the times that count written inside it, and the manifests are left standing when the last asset goes.
        if (cache && job.Forces(task.Target.Name)) files.ForEach(Job.Discard);
    }

    static IEnumerable<string> CopyDestinations(TaskRun copy)
    {
        if (!copy.Parameters.TryGetValue("SourceFiles", out var sources)) return [];
        if (!copy.Parameters.TryGetValue("DestinationFiles", out var destinations))
        {
            if (!copy.Parameters.TryGetValue("DestinationFolder", out var folder)) return [];
            destinations = sources.ConvertAll(source => Path.Combine(folder[0], Path.GetFileName(source.Replace('\\', '/'))));
        }
        // A package's file that already stands there with its size and time needs no second copy.
        return sources.Zip(destinations, (from, to) => (From: Observation.FullPath(from, copy.Target.Folder), To: Observation.FullPath(to, copy.Target.Folder)))
            .Where(pair => pair.From != null && !Observation.IsImmutable(pair.From) && !AreEqual(pair.From, pair.To)).Select(pair => pair.To);
    }

    /// <summary>A sound copy is left alone: another project may be reading it, as when several are published.</summary>
    static bool AreEqual(string first, string second)
    {
        if (!File.Exists(first) || !File.Exists(second)) return false;
        try
        {
            using FileStream one = File.OpenRead(first), other = File.OpenRead(second);
            return one.Length == other.Length && SHA256.HashData(one).AsSpan().SequenceEqual(SHA256.HashData(other));
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    void StartTarget(Job job, TargetStartedEventArgs started)
    {
        ProjectTargetInstance target = null;
        bool declares = job.Depth == 0 && job.Instance?.Targets.TryGetValue(started.TargetName, out target) == true && target.Inputs != "" && target.Outputs != "";
        List<string> inputs = declares ? Expand(job.Instance, target.Inputs) : null, outputs = declares ? Expand(job.Instance, target.Outputs) : null;
        var run = new TargetRun(started.TargetName, Path.GetDirectoryName(started.ProjectFile), inputs != null && outputs?.Count > 0);
        job.Targets.Push(run);
        if (run.Declares) NoteIncremental(job, run, Observation.IsInSdk(target.FullPath), inputs, outputs);
    }

    void NoteIncremental(Job job, TargetRun run, bool sdk, List<string> inputs, List<string> outputs)
    {
        job.Seen.Targets.Add(new Fields { ["name"] = run.Name, ["sdk"] = sdk, ["inputs"] = sdk ? null : inputs.FindAll(file => !Observation.IsImmutable(file)), ["outputs"] = outputs });
        if (job.Forces(run.Name)) Age(run, outputs.Except(inputs));
    }

    /// <summary>The files that a target's Inputs or Outputs name, over all its batches. Null where that cannot be told.</summary>
    static List<string> Expand(ProjectInstance project, string list)
    {
        try
        {
            if (list.Contains("%(")) list = string.Join(';', list.Split(';').Select(AsTransform));
            string[] parts = project.ExpandString(list).Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
            return parts.Any(part => part.Contains("%(")) ? null : parts.Select(part => Observation.FullPath(part, project.Directory)).OfType<string>().ToList();
        }
        catch (InvalidProjectFileException)
        {
            return null;
        }
    }

    /// <summary>Rewrites `out/%(Item.Filename)`, which only a batch can expand, as `@(Item->'out/%(Filename)')`.</summary>
    static string AsTransform(string part) => !part.Contains("@(") && QualifiedMetadata.Match(part) is { Success: true } first
        ? $"@({first.Groups[1].Value}->'{QualifiedMetadata.Replace(part.Trim(), "%($2)")}')"
        : part;

    /// <summary>MSBuild compares times, not contents. Making outputs look old gets them rebuilt, and deletes nothing.</summary>
    void Age(TargetRun target, IEnumerable<string> files)
    {
        foreach (string file in files)
        {
            if (file == null || Observation.IsImmutable(file) || !File.Exists(file)) continue;
            DateTime time = File.GetLastWriteTimeUtc(file);
            if (time == LongAgo || !TrySetTime(file, LongAgo)) continue;
            if (!aged.TryGetValue(target, out var list)) aged[target] = list = new();
            list.Add((file, time));
        }
    }

    void RestoreTimes(TargetRun target)
    {
        if (!aged.Remove(target, out var files)) return;
        foreach (var (file, time) in files) if (File.GetLastWriteTimeUtc(file) == LongAgo) TrySetTime(file, time);
    }

    static bool TrySetTime(string file, DateTime time)
    {
        try
        {
            File.SetLastWriteTimeUtc(file, time);
            return true;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}

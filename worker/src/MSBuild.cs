using System;
using System.Collections;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text.Json;
using System.Threading.Tasks;
using Microsoft.Build.Framework;

namespace Traverse;

/// <summary>
/// Stands in for the MSBuild task. The stock task still parses properties and orders the calls; only the calls
/// themselves go to traverse, which builds each project once and keeps its answers.
/// </summary>
public sealed class MSBuild : Microsoft.Build.Tasks.MSBuild
{
    public bool SkipNonexistentTargets { get; set; }

    public override bool Execute()
    {
        var engine = (IBuildEngine7)BuildEngine;
        // The project that failed has reported its own error.
        engine.AllowFailureWithoutError = true;
        BuildEngine = new Interceptor(engine, SkipNonexistentTargets);
        try
        {
            return base.Execute();
        }
        finally
        {
            BuildEngine = engine;
        }
    }
}

sealed class Interceptor(IBuildEngine7 engine, bool optional) : IBuildEngine6
{
    readonly Job job = Job.Current;

    public BuildEngineResult BuildProjectFilesInParallel(string[] files, string[] targets, IDictionary[] set, IList<string>[] unset, string[] toolsVersions, bool returnOutputs)
    {
        string[] paths = Array.ConvertAll(files, file => Observation.FullPath(file, Directory.GetCurrentDirectory()));
        var globals = paths.Select((_, i) => GlobalsOf(set[i], unset[i])).ToArray();
        JsonElement replies = default;
        if (job.Intercepts)
        {
            var call = new Fields { ["targets"] = targets ?? [], ["optional"] = optional, ["projects"] = paths.Select((path, i) => Describe(path, globals[i])) };
            replies = job.Call(call, engine).GetProperty("replies");
        }

        bool passed = true;
        var outputs = new List<IDictionary<string, ITaskItem[]>>();
        var each = job.Intercepts ? replies.EnumerateArray() : default;
        for (int i = 0; i < files.Length; i++)
        {
            if (!job.Intercepts || (each.MoveNext() && each.Current.Flag("here")))
            {
                BuildEngineResult result = BuildHere(paths[i], globals[i], targets, set[i], unset[i], toolsVersions[i]);
                passed &= result.Result;
                outputs.Add(result.TargetOutputsPerProject.FirstOrDefault() ?? new Dictionary<string, ITaskItem[]>());
                continue;
            }
            passed &= each.Current.Flag("passed");
            var answers = new Dictionary<string, ITaskItem[]>(StringComparer.OrdinalIgnoreCase);
            foreach (var answer in each.Current.GetProperty("answers").EnumerateObject()) answers[answer.Name] = answer.Value.Items();
            outputs.Add(answers);
        }
        return new BuildEngineResult(passed, outputs);
    }

    Dictionary<string, string> GlobalsOf(IDictionary set, IList<string> unset)
    {
        var globals = new Dictionary<string, string>(engine.GetGlobalProperties(), StringComparer.OrdinalIgnoreCase);
        if (set != null) foreach (DictionaryEntry entry in set) globals[(string)entry.Key] = (string)entry.Value;
        foreach (string name in unset ?? []) globals.Remove(name);
        return globals;
    }

    /// <summary>Only what differs from the job's own properties: a solution passes 100 kB of them to every project.</summary>
    Fields Describe(string path, Dictionary<string, string> globals) => new()
    {
        ["path"] = path,
        ["set"] = globals.Where(pair => job.Globals.GetValueOrDefault(pair.Key) != pair.Value).ToDictionary(pair => pair.Key, pair => pair.Value),
        ["unset"] = job.Globals.Keys.Where(name => !globals.ContainsKey(name)),
    };

    BuildEngineResult BuildHere(string path, Dictionary<string, string> globals, string[] targets, IDictionary set, IList<string> unset, string toolsVersion)
    {
        Observation caller = job.Seen;
        job.Seen = job.Session.Hold(path, globals).Shared;
        caller.Parts.Add(job.Seen);
        job.Depth++;
        try
        {
            if (!optional) return engine.BuildProjectFilesInParallel([path], targets, [set], [unset], [toolsVersion], true);
            // The public call cannot pass SkipNonexistentTargets.
            object[] arguments = [new[] { path }, targets, new[] { set }, new[] { unset }, new[] { toolsVersion }, true, true];
            return ((Task<BuildEngineResult>)engine.GetType().GetMethod("InternalBuildProjects").Invoke(engine, arguments)).Result;
        }
        finally
        {
            job.Depth--;
            job.Seen = caller;
        }
    }

    /// <summary>Otherwise the stock task would make a parallel call serial.</summary>
    public bool IsRunningMultipleNodes => true;

    public bool ContinueOnError => engine.ContinueOnError;
    public int LineNumberOfTaskNode => engine.LineNumberOfTaskNode;
    public int ColumnNumberOfTaskNode => engine.ColumnNumberOfTaskNode;
    public string ProjectFileOfTaskNode => engine.ProjectFileOfTaskNode;
    public IReadOnlyDictionary<string, string> GetGlobalProperties() => engine.GetGlobalProperties();
    public void LogErrorEvent(BuildErrorEventArgs e) => engine.LogErrorEvent(e);
    public void LogWarningEvent(BuildWarningEventArgs e) => engine.LogWarningEvent(e);
    public void LogMessageEvent(BuildMessageEventArgs e) => engine.LogMessageEvent(e);
    public void LogCustomEvent(CustomBuildEventArgs e) => engine.LogCustomEvent(e);
    public void LogTelemetry(string name, IDictionary<string, string> properties) => engine.LogTelemetry(name, properties);
    public void Yield() => engine.Yield();
    public void Reacquire() => engine.Reacquire();
    public void RegisterTaskObject(object key, object value, RegisteredTaskObjectLifetime lifetime, bool early) => engine.RegisterTaskObject(key, value, lifetime, early);
    public object GetRegisteredTaskObject(object key, RegisteredTaskObjectLifetime lifetime) => engine.GetRegisteredTaskObject(key, lifetime);
    public object UnregisterTaskObject(object key, RegisteredTaskObjectLifetime lifetime) => engine.UnregisterTaskObject(key, lifetime);
    public bool BuildProjectFile(string file, string[] targets, IDictionary set, IDictionary outputs) => engine.BuildProjectFile(file, targets, set, outputs);
    public bool BuildProjectFile(string file, string[] targets, IDictionary set, IDictionary outputs, string toolsVersion) => engine.BuildProjectFile(file, targets, set, outputs, toolsVersion);
    public bool BuildProjectFilesInParallel(string[] files, string[] targets, IDictionary[] set, IDictionary[] outputs, string[] toolsVersions, bool cache, bool unload) =>
        engine.BuildProjectFilesInParallel(files, targets, set, outputs, toolsVersions, cache, unload);
}

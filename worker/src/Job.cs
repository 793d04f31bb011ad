using System;
using System.Collections.Concurrent;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text.Json;
using System.Threading;
using Microsoft.Build.Evaluation;
using Microsoft.Build.Exceptions;
using Microsoft.Build.Execution;
using Microsoft.Build.Framework;

namespace Traverse;

/// <summary>One `run` order: evaluates a project, runs targets in it, and reports what MSBuild saw.</summary>
sealed class Job(Session session, JsonElement order, List<JsonElement> batches)
{
    /// <summary>One job works at a time, so the working folder and every traced read are its own. Others are parked.</summary>
    static readonly SemaphoreSlim Turn = new(1);
    static readonly ConcurrentDictionary<int, Job> UnderWay = new();

    readonly int id = order.GetProperty("id").GetInt32();
    readonly string path = order.Text("path");
    readonly string keep = order.Text("keep");
    readonly HashSet<string> spared = new(StringComparer.OrdinalIgnoreCase);
    readonly BlockingCollection<JsonElement> replies = new();

    public static Job Current { get; private set; }

    public Session Session => session;
    public Dictionary<string, string> Globals { get; } = order.Table("globals");
    public bool Intercepts { get; } = order.Flag("intercept");
    public ProjectInstance Instance { get; private set; }
    public Observation Seen { get; set; }
    public List<Fields> Diagnostics { get; } = new();

    /// <summary>The targets and tasks now running, innermost on top. Those of other projects are null or marked.</summary>
    public Stack<TargetRun> Targets { get; } = new();
    public Stack<TaskRun> Tasks { get; } = new();

    /// <summary>How many calls into other projects of this worker are open.</summary>
    public int Depth { get; set; }

    /// <summary>Whether file times are not to be believed in this target.</summary>
    public bool Forces(string target) => order.Has("force") && Depth == 0 && !spared.Contains(target);

    public static void Deliver(JsonElement reply) => UnderWay[reply.GetProperty("id").GetInt32()].replies.Add(reply);

    /// <summary>A job that has sent its result may still be tidying the session.</summary>
    public static void BetweenJobs(Action action)
    {
        Turn.Wait();
        action();
        Turn.Release();
    }

    public void Run()
    {
        UnderWay[id] = this;
        TakeTurn();
        var result = new Fields { ["op"] = "done", ["id"] = id, ["passed"] = false, ["diagnostics"] = Diagnostics };
        try
        {
            Perform(result);
        }
        catch (InvalidProjectFileException fault)
        {
            if (!fault.HasBeenLogged) Report(fault.ErrorCode, fault.BaseMessage, fault.ProjectFile, fault.LineNumber, fault.ColumnNumber);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException or LoggerException)
        {
            Report("", fault.Message, path, 0, 0);
        }
        Wire.Send(result);
        UnderWay.TryRemove(id, out _);
        Current = null;
        if (UnderWay.Values.All(job => job.Seen == null)) session.Trim();
        Turn.Release();
    }

    void Report(string code, string message, string file, int line, int column) => Diagnostics.Add(
        new Fields { ["severity"] = "error", ["code"] = code ?? "", ["message"] = message, ["file"] = file, ["line"] = line, ["column"] = column });

    void TakeTurn()
    {
        Turn.Wait();
        Current = this;
    }

    void Perform(Fields result)
    {
        Held held = session.Hold(path, Globals, anew: keep == "nothing");
        Seen = held.Shared;
        if (keep == "always") session.Pin();
        // The engine makes the project for a solution itself.
        if (!order.Flag("solution")) Instance = held.Instance ?? session.Evaluate(path, Globals, LoadSettings());
        if (keep != "nothing") held.Instance = Instance;
        if (keep != "question") Seen = new Observation { Parts = { held.Shared } };
        AddItems();
        if (order.TryGetProperty("force", out var force)) result["sparedNone"] = !Spare(force);
        if (order.Flag("describe")) result["description"] = Description.Of(Instance);

        var answers = new Fields();
        bool passed = !order.Has("targets") || Build(order.Texts("targets"), order.Flag("optional"), answers);
        result["returned"] = answers.Keys.ToList();
        string[] offered = order.Texts("offer").Where(target => Instance?.Targets.ContainsKey(target) == true).ToArray();
        if (passed && offered.Length > 0) passed = Build(offered, false, answers);

        result["passed"] = passed;
        result["answers"] = answers;
        result["observed"] = Seen.Report(Tracing.Installed);
        if (Instance == null) return;
        result["defined"] = order.Texts("offer").Concat(order.Texts("probe")).Where(Instance.Targets.ContainsKey).ToList();
        var properties = order.Texts("properties").ToDictionary(name => name, Instance.GetPropertyValue);
        foreach (string target in order.Texts("hooked")) properties[target + ".Hooks"] = string.Join(';', Description.HooksOn(target, Instance));
        result["properties"] = properties;
        result["written"] = Instance.GetItems("FileWrites").Select(item => Observation.FullPath(item.EvaluatedInclude, Instance.Directory)).OfType<string>().Distinct().ToList();
        if (passed && order.Flag("uses")) result["uses"] = Description.NeighboursUsedBy(Instance.GetPropertyValue("TargetPath"));
    }

    ProjectLoadSettings LoadSettings() => order.Flag("restoring")
        ? ProjectLoadSettings.IgnoreMissingImports | ProjectLoadSettings.IgnoreEmptyImports | ProjectLoadSettings.IgnoreInvalidImports | ProjectLoadSettings.FailOnUnresolvedSdk
        : ProjectLoadSettings.Default;

    public static void Discard(string file)
    {
        if (File.Exists(file)) File.Delete(file);
    }

    void AddItems()
    {
        foreach (JsonElement batch in batches)
            foreach (var item in batch.GetProperty("items").EnumerateArray()) Instance.AddItem(batch.Text("type"), item.Text("include"), item.Table("metadata"));
        batches.Clear();
    }

    /// <summary>Whether any target is spared.</summary>
    bool Spare(JsonElement force)
    {
        // MSBuild turns the slashes of a path only once its folder exists.
        if (!force.Has("where") || force.Table("where").All(pair => Instance.GetPropertyValue(pair.Key).Replace('\\', '/') == pair.Value.Replace('\\', '/'))) spared.UnionWith(force.Texts("spared"));
        if (spared.Count > 0) return true;
        foreach (string property in order.Texts("discard")) Discard(Observation.FullPath(Instance.GetPropertyValue(property), Instance.Directory));
        return false;
    }

    bool Build(string[] targets, bool optional, Fields answers)
    {
        var flags = optional ? BuildRequestDataFlags.SkipNonexistentTargets : BuildRequestDataFlags.None;
        if (keep == "nothing") flags |= BuildRequestDataFlags.ReplaceExistingProjectInstance;
        BuildResult built = session.Build(Instance == null
            ? new BuildRequestData(path, Globals, null, targets, null, flags)
            : new BuildRequestData(Instance, targets, null, flags));
        if (built.Exception is not (null or InvalidProjectFileException or BuildAbortedException)) Report("", built.Exception.Message, path, 0, 0);
        foreach (string target in targets.Length > 0 ? targets : Instance?.DefaultTargets ?? built.ResultsByTarget.Keys)
            if (built.ResultsByTarget.TryGetValue(target, out TargetResult ran)) answers[target] = ran.Items;
        return built.OverallResult == BuildResultCode.Success;
    }

    /// <summary>Hands a call of the MSBuild task to traverse. While other work must come first, this job is parked.</summary>
    public JsonElement Call(Fields call, IBuildEngine3 engine)
    {
        call["op"] = "call";
        call["id"] = id;
        Wire.Send(call);
        JsonElement reply = replies.Take();
        if (!reply.Flag("park")) return reply;
        engine.Yield();
        Current = null;
        Turn.Release();
        reply = replies.Take();
        TakeTurn();
        engine.Reacquire();
        return reply;
    }
}

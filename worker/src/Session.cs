using System;
using System.Collections;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Reflection;
using System.Text.Json;
using Microsoft.Build.Construction;
using Microsoft.Build.Definition;
using Microsoft.Build.Evaluation;
using Microsoft.Build.Evaluation.Context;
using Microsoft.Build.Execution;
using Microsoft.Build.Framework;

namespace Traverse;

/// <summary>A project with its global properties, as this worker holds it.</summary>
sealed class Held
{
    /// <summary>Null where only the engine has evaluated it.</summary>
    public ProjectInstance Instance;

    /// <summary>What evaluating it and answering questions read. The engine does these once, so every later job inherits them.</summary>
    public readonly Observation Shared = new();
}

/// <summary>One command's use of this worker. Nothing of the repository outlives it.</summary>
sealed class Session
{
    /// <summary>An evaluated project takes several megabytes, and the engine lets go of them only between builds.</summary>
    const int MostHeld = 40;

    /// <summary>The XML cache is weak; this keeps the SDK's own files parsed from one command to the next.</summary>
    static readonly Dictionary<string, ProjectRootElement> SdkFiles = new();
    static readonly BuildManager Engine = BuildManager.DefaultBuildManager;

    readonly JsonElement settings;
    readonly Dictionary<string, Held> held = new();
    readonly HashSet<string> opened = new();
    readonly List<string> binaryLogs = new();
    readonly ProjectCollection collection;
    readonly EvaluationContext context;
    bool building, pinned;

    public Session(JsonElement begin)
    {
        settings = begin;
        Observation.Immutable = begin.Texts("immutable");
        AdoptEnvironment(begin.Table("env", StringComparer.Ordinal));
        Tracing.Install();
        ForgetPinnedSdks();
        context = EvaluationContext.Create(EvaluationContext.SharingPolicy.SharedSDKCache);
        typeof(BuildParameters).GetProperty("StartupDirectory", BindingFlags.Static | BindingFlags.NonPublic)?.SetValue(null, begin.Text("cwd"));
        collection = new ProjectCollection(
            null, new[] { NewObserver() }, null, ToolsetDefinitionLocations.Default, maxNodeCount: 1, onlyLogCriticalEvents: false,
            loadProjectsReadOnly: true, useAsynchronousLogging: false, reuseProjectRootElementCache: true);
        // The same toolset, but for the folder whose .overridetasks file puts our MSBuild task in place of the engine's.
        Toolset tools = collection.GetToolset(collection.DefaultToolsVersion);
        var properties = tools.Properties.ToDictionary(pair => pair.Key, pair => pair.Value.EvaluatedValue);
        collection.AddToolset(new Toolset(tools.ToolsVersion, tools.ToolsPath, properties, collection, tools.SubToolsets, AppContext.BaseDirectory));
    }

    static void AdoptEnvironment(Dictionary<string, string> wanted)
    {
        foreach (DictionaryEntry variable in Environment.GetEnvironmentVariables())
            if (!wanted.ContainsKey((string)variable.Key) && !((string)variable.Key).Contains('=')) Environment.SetEnvironmentVariable((string)variable.Key, null);
        foreach (var (name, value) in wanted)
            if (name != "" && !name.Contains('=')) Environment.SetEnvironmentVariable(name, value);
    }

    /// <summary>NuGet's resolver reads a global.json again only if it has become newer, which one that is moved back has not.</summary>
    static void ForgetPinnedSdks()
    {
        const string Resolver = "Microsoft.Build.NuGetSdkResolver";
        foreach (Assembly assembly in AppDomain.CurrentDomain.GetAssemblies().Where(each => each.FullName.StartsWith(Resolver + ",", StringComparison.Ordinal)))
            (assembly.GetType(Resolver + ".GlobalJsonReader")?.GetField("FileCache", BindingFlags.Static | BindingFlags.NonPublic)?.GetValue(null) as IDictionary)?.Clear();
    }

    ILogger NewObserver() => new Observer(Enum.Parse<LoggerVerbosity>(settings.Text("verbosity"), ignoreCase: true), opened);

    public Held Hold(string path, IReadOnlyDictionary<string, string> globals, bool anew = false)
    {
        string key = path + string.Concat(globals.Select(pair => $"\0{pair.Key.ToLowerInvariant()}={pair.Value}").Order(StringComparer.Ordinal));
        if (anew || !held.TryGetValue(key, out Held project)) held[key] = project = new Held();
        return project;
    }

    /// <summary>Keeps every project until the command ends: a traversal's hooks must run once, whatever is asked of it later.</summary>
    public void Pin() => pinned = true;

    public ProjectInstance Evaluate(string path, Dictionary<string, string> globals, ProjectLoadSettings load)
    {
        opened.Add(path);
        Directory.SetCurrentDirectory(Path.GetDirectoryName(path));
        var options = new ProjectOptions { GlobalProperties = globals, ProjectCollection = collection, EvaluationContext = context, LoadSettings = load };
        return ProjectInstance.FromFile(path, options);
    }

    public BuildResult Build(BuildRequestData request)
    {
        if (!building) Begin();
        return Engine.BuildRequest(request);
    }

    void Begin()
    {
        var loggers = new List<ILogger> { NewObserver() };
        if (settings.Text("binaryLog") is string prefix)
        {
            binaryLogs.Add($"{prefix}.{binaryLogs.Count}.binlog");
            loggers.Add(BinaryLogs.Writer(binaryLogs[^1]));
        }
        // With one node, the scheduler counts a parked job against its limit of one, and would start no other.
        // It reads this as it starts; programs that tasks run are not to see it.
        const string Unlimited = "MSBUILDSCHEDULINGUNLIMITED";
        string given = Environment.GetEnvironmentVariable(Unlimited);
        Environment.SetEnvironmentVariable(Unlimited, "1");
        Engine.BeginBuild(new BuildParameters(collection)
        {
            Loggers = loggers,
            MaxNodeCount = 1,
            EnableNodeReuse = false,
            // Events then arrive on the thread that does the work, before it goes on.
            UseSynchronousLogging = true,
            LogTaskInputs = true,
            WarningsAsErrors = settings.Has("warningsAsErrors") ? Codes("warningsAsErrors") : null,
            WarningsNotAsErrors = settings.Has("warningsNotAsErrors") ? Codes("warningsNotAsErrors") : null,
            WarningsAsMessages = Codes("warningsAsMessages"),
        });
        Environment.SetEnvironmentVariable(Unlimited, given);
        building = true;
    }

    HashSet<string> Codes(string name) => new(settings.Texts(name), StringComparer.OrdinalIgnoreCase);

    /// <summary>To be called when no job is under way.</summary>
    public void Trim()
    {
        if (held.Count > MostHeld && !pinned) Forget();
    }

    void Forget()
    {
        if (building) Engine.EndBuild();
        building = false;
        held.Clear();
        foreach (string path in opened)
        {
            if (SdkFiles.ContainsKey(path) || ProjectRootElement.TryOpen(path, collection) is not ProjectRootElement xml) continue;
            if (Observation.IsInSdk(path)) SdkFiles[path] = xml;
            else collection.TryUnloadProject(xml);
        }
        opened.Clear();
        Engine.ResetCaches();
    }

    /// <summary>Whether anything was running.</summary>
    public bool Cancel()
    {
        if (building) Engine.CancelAllSubmissions();
        return Job.Current != null;
    }

    public void End()
    {
        Forget();
        collection.UnregisterAllLoggers();
        collection.Dispose();
        // An idle worker must not keep a folder of the repository from being deleted.
        Directory.SetCurrentDirectory(AppContext.BaseDirectory);
        Wire.Send(new Fields { ["op"] = "ended", ["binaryLogs"] = binaryLogs, ["reusable"] = !Observation.ForeignAssemblies().Any() });
    }
}

using System;
using System.IO;
using System.Reflection;
using Microsoft.Build.Framework;
using Microsoft.Build.Logging;

namespace Traverse;

/// <summary>Each worker writes its own binary logs, and one of them joins these into the log of a single build.</summary>
static class BinaryLogs
{
    /// <summary>Every part counts its projects from 1, so each gets a range of its own.</summary>
    const int IdsPerPart = 100_000;

    static readonly FieldInfo Parent = typeof(ProjectStartedEventArgs).GetField("parentProjectBuildEventContext", BindingFlags.Instance | BindingFlags.NonPublic);

    public static BinaryLogger Writer(string file) => new() { Parameters = $"LogFile={file};ProjectImports=None" };

    public static void Merge(string[] parts, string file)
    {
        string fault = null;
        try
        {
            Join(parts, file);
        }
        catch (Exception thrown) when (thrown is LoggerException or IOException or UnauthorizedAccessException)
        {
            fault = thrown.Message;
        }
        Wire.Send(new Fields { ["op"] = "merged", ["fault"] = fault });
    }

    static void Join(string[] parts, string file)
    {
        var joined = new EventArgsDispatcher();
        var log = new BinaryLogger { Parameters = $"LogFile={file}" };
        log.Initialize(joined);
        joined.Dispatch(new BuildStartedEventArgs("Build started.", null));
        bool succeeded = true;
        for (int part = 0; part < parts.Length; part++)
        {
            var replay = new BinaryLogReplayEventSource();
            replay.AnyEventRaised += (_, raised) =>
            {
                if (raised is BuildFinishedEventArgs finished) succeeded &= finished.Succeeded;
                if (raised is BuildStartedEventArgs or BuildFinishedEventArgs) return;
                raised.BuildEventContext = Renumber(raised.BuildEventContext, part);
                if (raised is ProjectStartedEventArgs started) Parent?.SetValue(started, Renumber(started.ParentProjectBuildEventContext, part));
                joined.Dispatch(raised);
            };
            replay.Replay(parts[part]);
        }
        joined.Dispatch(new BuildFinishedEventArgs(succeeded ? "Build succeeded." : "Build FAILED.", null, succeeded));
        log.Shutdown();
    }

    static BuildEventContext Renumber(BuildEventContext context, int part)
    {
        int Moved(int id) => id < 0 ? id : id + part * IdsPerPart;
        return context == null ? null : new BuildEventContext(
            Moved(context.SubmissionId), context.NodeId, Moved(context.EvaluationId), Moved(context.ProjectInstanceId), Moved(context.ProjectContextId), context.TargetId, context.TaskId);
    }
}

using System;
using System.Collections.Generic;
using System.IO;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using System.Text.Json;
using System.Threading;

namespace Traverse;

/// <summary>Hosts the SDK's MSBuild and takes orders on standard input. src/runners/worker/protocol.ts has the messages.</summary>
static class Program
{
    static void Main(string[] args)
    {
        string sdk = args[0];
        var dependencies = new AssemblyDependencyResolver(Path.Combine(sdk, "MSBuild.dll"));
        AssemblyLoadContext.Default.Resolving += (context, name) =>
        {
            string path = dependencies.ResolveAssemblyToPath(name) ?? Path.Combine(sdk, name.CultureName ?? "", name.Name + ".dll");
            return File.Exists(path) ? context.LoadFromAssemblyPath(path) : null;
        };
        Serve();
    }

    // Not inlined: compiling it loads MSBuild, which only the hook above can find.
    [MethodImpl(MethodImplOptions.NoInlining)]
    static void Serve()
    {
        Session session = null;
        var batches = new List<JsonElement>();
        foreach (JsonElement order in Wire.Orders())
        {
            switch (order.Text("op"))
            {
                case "begin": session = new Session(order); break;
                case "items": batches.Add(order); break;
                case "run": Start(new Job(session, order, batches).Run); batches = new(); break;
                case "reply": Job.Deliver(order); break;
                case "cancel": session?.Cancel(); break;
                case "end": Job.BetweenJobs(session.End); session = null; break;
                case "merge": BinaryLogs.Merge(order.Texts("parts"), order.Text("file")); break;
            }
        }
        // traverse is gone. Cancelling makes running tasks end the tools that they started.
        if (session != null && session.Cancel()) Thread.Sleep(1000);
        Environment.Exit(0);
    }

    static void Start(ThreadStart work) => new Thread(work, 16 << 20) { IsBackground = true }.Start();
}

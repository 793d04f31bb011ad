using System;
using System.Collections;
using System.Collections.Concurrent;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Build.Execution;
using Microsoft.Build.FileSystem;

namespace Traverse;

/// <summary>
/// Sees what raises no event: globs, Exists and property functions. MSBuild has no public hook for these inside
/// targets, so some of its static fields are replaced. Where that fails, no build is ever taken to be current.
/// </summary>
static class Tracing
{
    const BindingFlags Static = BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;

    public static bool Installed { get; private set; }

    /// <summary>To be called before any project is evaluated. A static field's initializer could run later than that.</summary>
    public static void Install() => Installed = Installed || TryInstall();

    static bool TryInstall()
    {
        Assembly engine = typeof(BuildManager).Assembly;
        var fileSystem = new TracedFileSystem();
        FieldInfo[] defaults = DefaultsOf("Microsoft.Build.Shared.FileSystem.FileSystems"), matchers = DefaultsOf("Microsoft.Build.Shared.FileMatcher");
        object functions = engine.GetType("Microsoft.Build.Internal.AvailableStaticMethods")?.GetField("s_availableStaticMethods", Static)?.GetValue(null);
        if (defaults.Length == 0 || defaults.Any(field => field.IsInitOnly || !field.FieldType.IsInstanceOfType(fileSystem))) return false;
        if (functions is not ConcurrentDictionary<string, Tuple<string, Type>> allowed) return false;
        // FileUtilities keeps the file system that it first meets. It asks whether the start of any text with a backslash
        // is a folder, hundreds of times for a project, so of its questions only those about files are noted.
        foreach (FieldInfo field in defaults) field.SetValue(null, new TracedFileSystem { SeesFolders = false });
        foreach (Type type in TypesNamed("Microsoft.Build.Shared.FileUtilities").Concat(TypesNamed("Microsoft.Build.Framework.FileUtilities")))
            RuntimeHelpers.RunClassConstructor(type.TypeHandle);
        foreach (FieldInfo field in defaults) field.SetValue(null, fileSystem);
        if (matchers.Length == 0 || !matchers.All(field => Renew(field, fileSystem))) return false;
        Redirect(allowed, typeof(File), typeof(TracedFile));
        Redirect(allowed, typeof(Directory), typeof(TracedDirectory));
        Redirect(allowed, typeof(Path), typeof(TracedPath));
        Redirect(allowed, typeof(Environment), typeof(TracedEnvironment));
        Redirect(allowed, typeof(DateTime), typeof(TracedClock));
        Redirect(allowed, typeof(DateTimeOffset), typeof(TracedOffsetClock));
        Redirect(allowed, typeof(Guid), typeof(TracedGuid));
        return true;
    }

    /// <summary>MSBuild compiles some types into several of its assemblies.</summary>
    static IEnumerable<Type> TypesNamed(string name) => new[] { typeof(BuildManager), typeof(Microsoft.Build.Framework.ITask) }
        .Select(type => type.Assembly.GetType(name)).OfType<Type>();

    static FieldInfo[] DefaultsOf(string name) => TypesNamed(name).Select(type => type.GetField("Default", Static)).OfType<FieldInfo>().ToArray();

    /// <summary>Globs inside targets go through one matcher, which keeps the file system that it was made with.</summary>
    static bool Renew(FieldInfo matcher, TracedFileSystem fileSystem)
    {
        ConstructorInfo make = matcher.FieldType.GetConstructors(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic).FirstOrDefault(each =>
            each.GetParameters() is [var first, .. var rest] && first.ParameterType.IsInstanceOfType(fileSystem) && rest.All(other => other.IsOptional));
        if (make == null || matcher.IsInitOnly) return false;
        matcher.SetValue(null, make.Invoke([fileSystem, .. make.GetParameters().Skip(1).Select(_ => Type.Missing)]));
        return true;
    }

    static void Redirect(ConcurrentDictionary<string, Tuple<string, Type>> allowed, Type real, Type traced)
    {
        // An entry for a whole type hides those for its members, so spell it out.
        if (allowed.TryRemove(real.FullName, out var whole))
            foreach (string name in real.GetMembers(BindingFlags.Static | BindingFlags.Public).Select(member => member.Name).Append("new")) allowed[$"{real.FullName}::{name}"] = whole;
        var entry = Tuple.Create((string)null, traced);
        allowed[traced.FullName] = entry;
        foreach (MemberInfo member in traced.GetMembers(BindingFlags.Static | BindingFlags.Public))
            if (allowed.ContainsKey($"{real.FullName}::{member.Name}")) allowed[$"{real.FullName}::{member.Name}"] = entry;
    }

    /// <summary>The current job, unless the path is of no interest.</summary>
    static Job Watching(ref string path)
    {
        if (Job.Current is not { Seen: not null } job || string.IsNullOrEmpty(path) || path.Contains('\0') || Observation.IsImmutable(path)) return null;
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        return Observation.IsImmutable(path) ? null : job;
    }

    static string TaskOf(Job job) => job.Tasks.TryPeek(out TaskRun task) && task.Name != "MSBuild" && task.Name != "CallTarget" ? task.Name : null;

    public static bool Probe(string path, string kind, bool found)
    {
        if (Watching(ref path) is Job job) job.Seen.Probed(path, kind, found, TaskOf(job));
        return found;
    }

    /// <summary>Of a property function. What tasks read is known from their parameters.</summary>
    public static string Read(string path)
    {
        string full = path = Native(path);
        if (Watching(ref full) is Job job) job.Seen.Reads.Add(full);
        return path;
    }

    public static string[] List(string folder, string kind, string pattern, SearchOption depth, Func<string, string, string[]> list)
    {
        string[] entries = list(folder, pattern);
        string full = folder;
        if (Watching(ref full) is Job job) job.Seen.Listed(full, kind, pattern, entries, TaskOf(job));
        if (depth == SearchOption.TopDirectoryOnly) return entries;
        var all = new List<string>();
        for (var queue = new Queue<string>([folder]); queue.TryDequeue(out string next);)
        {
            all.AddRange(List(next, kind, pattern, SearchOption.TopDirectoryOnly, list));
            foreach (string child in List(next, "folder", "*", SearchOption.TopDirectoryOnly, Directory.GetDirectories)) queue.Enqueue(child);
        }
        return all.ToArray();
    }

    /// <summary>Notes a function whose result no file holds.</summary>
    public static T Volatile<T>(string function, T value)
    {
        Job.Current?.Seen?.Functions.Add(function);
        return value;
    }

    /// <summary>As MSBuild treats the arguments of the real File and Directory.</summary>
    public static string Native(string path) => path.Replace('\\', Path.DirectorySeparatorChar);
}

sealed class TracedFileSystem : MSBuildFileSystemBase
{
    public bool SeesFolders { get; init; } = true;

    public override TextReader ReadFile(string path) => new StreamReader(path);
    public override Stream GetFileStream(string path, FileMode mode, FileAccess access, FileShare share) => new FileStream(path, mode, access, share);
    public override string ReadFileAllText(string path) => File.ReadAllText(path);
    public override byte[] ReadFileAllBytes(string path) => File.ReadAllBytes(path);
    public override FileAttributes GetAttributes(string path) => File.GetAttributes(path);
    public override DateTime GetLastWriteTimeUtc(string path) => File.GetLastWriteTimeUtc(path);
    public override bool DirectoryExists(string path) => SeesFolders ? Tracing.Probe(path, "folder", Directory.Exists(path)) : Directory.Exists(path);
    public override bool FileExists(string path) => Tracing.Probe(path, "file", File.Exists(path));
    public override bool FileOrDirectoryExists(string path) => SeesFolders ? Tracing.Probe(path, "any", Path.Exists(path)) : Path.Exists(path);
    public override IEnumerable<string> EnumerateFiles(string path, string pattern, SearchOption depth) => Tracing.List(path, "file", pattern, depth, Directory.GetFiles);
    public override IEnumerable<string> EnumerateDirectories(string path, string pattern, SearchOption depth) => Tracing.List(path, "folder", pattern, depth, Directory.GetDirectories);
    public override IEnumerable<string> EnumerateFileSystemEntries(string path, string pattern, SearchOption depth) => Tracing.List(path, "any", pattern, depth, Directory.GetFileSystemEntries);
}

public static class TracedFile
{
    public static bool Exists(string path) => Tracing.Probe(Tracing.Native(path), "file", File.Exists(Tracing.Native(path)));
    public static string ReadAllText(string path) => File.ReadAllText(Tracing.Read(path));
    public static string ReadAllText(string path, Encoding encoding) => File.ReadAllText(Tracing.Read(path), encoding);
    public static byte[] ReadAllBytes(string path) => File.ReadAllBytes(Tracing.Read(path));
    public static DateTime GetLastWriteTime(string path) => Tracing.Volatile("GetLastWriteTime", File.GetLastWriteTime(Tracing.Native(path)));
    public static DateTime GetLastWriteTimeUtc(string path) => Tracing.Volatile("GetLastWriteTime", File.GetLastWriteTimeUtc(Tracing.Native(path)));
    public static DateTime GetCreationTime(string path) => Tracing.Volatile("GetCreationTime", File.GetCreationTime(Tracing.Native(path)));
    public static DateTime GetCreationTimeUtc(string path) => Tracing.Volatile("GetCreationTime", File.GetCreationTimeUtc(Tracing.Native(path)));
}

public static class TracedDirectory
{
    public static bool Exists(string path) => Tracing.Probe(Tracing.Native(path), "folder", Directory.Exists(Tracing.Native(path)));
    public static string[] GetFiles(string path) => GetFiles(path, "*");
    public static string[] GetFiles(string path, string pattern) => GetFiles(path, pattern, SearchOption.TopDirectoryOnly);
    public static string[] GetFiles(string path, string pattern, SearchOption depth) => Tracing.List(Tracing.Native(path), "file", pattern, depth, Directory.GetFiles);
    public static string[] GetDirectories(string path) => GetDirectories(path, "*");
    public static string[] GetDirectories(string path, string pattern) => GetDirectories(path, pattern, SearchOption.TopDirectoryOnly);
    public static string[] GetDirectories(string path, string pattern, SearchOption depth) => Tracing.List(Tracing.Native(path), "folder", pattern, depth, Directory.GetDirectories);
}

public static class TracedPath
{
    public static bool Exists(string path) => Tracing.Probe(Tracing.Native(path), "any", Path.Exists(Tracing.Native(path)));
}

public static class TracedEnvironment
{
    public static string MachineName => Tracing.Volatile("MachineName", Environment.MachineName);
    public static string UserName => Tracing.Volatile("UserName", Environment.UserName);
    public static int TickCount => Tracing.Volatile("TickCount", Environment.TickCount);
    public static IDictionary GetEnvironmentVariables() => Tracing.Volatile("GetEnvironmentVariables", Environment.GetEnvironmentVariables());
    public static string GetEnvironmentVariable(string name) => GetEnvironmentVariable(name, EnvironmentVariableTarget.Process);

    public static string GetEnvironmentVariable(string name, EnvironmentVariableTarget target)
    {
        Job.Current?.Seen?.Variables.Add(name);
        return Environment.GetEnvironmentVariable(name, target);
    }

    public static string ExpandEnvironmentVariables(string text)
    {
        foreach (Match name in Regex.Matches(text, "(?<=%)[^%]+(?=%)")) Job.Current?.Seen?.Variables.Add(name.Value);
        return Environment.ExpandEnvironmentVariables(text);
    }
}

public static class TracedClock
{
    public static DateTime Now => Tracing.Volatile("Now", DateTime.Now);
    public static DateTime UtcNow => Tracing.Volatile("Now", DateTime.UtcNow);
    public static DateTime Today => Tracing.Volatile("Now", DateTime.Today);
}

public static class TracedOffsetClock
{
    public static DateTimeOffset Now => Tracing.Volatile("Now", DateTimeOffset.Now);
    public static DateTimeOffset UtcNow => Tracing.Volatile("Now", DateTimeOffset.UtcNow);
}

public static class TracedGuid
{
    public static Guid NewGuid() => Tracing.Volatile("NewGuid", Guid.NewGuid());
}

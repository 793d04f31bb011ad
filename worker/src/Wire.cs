using System;
using System.Collections;
using System.Collections.Generic;
using System.IO;
using System.Text;
using System.Text.Json;
using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

namespace Traverse;

/// <summary>A JSON object on its way out.</summary>
sealed class Fields : Dictionary<string, object> { }

/// <summary>One JSON message a line. Written by hand, because the serializer's reflection costs 100 ms at start-up.</summary>
static class Wire
{
    static readonly Stream Output = Console.OpenStandardOutput();

    public static IEnumerable<JsonElement> Orders()
    {
        var input = new StreamReader(Console.OpenStandardInput(), Encoding.UTF8, false, 1 << 16);
        // Tasks run in this process, and must neither read orders nor write among the answers.
        Console.SetIn(TextReader.Null);
        Console.SetOut(Console.Error);
        while (input.ReadLine() is string line) yield return JsonDocument.Parse(line).RootElement;
    }

    public static void Send(Fields message)
    {
        var buffer = new MemoryStream();
        using (var json = new Utf8JsonWriter(buffer)) Write(json, message);
        buffer.WriteByte((byte)'\n');
        lock (Output) buffer.WriteTo(Output);
    }

    static void Write(Utf8JsonWriter json, object value)
    {
        switch (value)
        {
            case string text: json.WriteStringValue(text); break;
            case bool flag: json.WriteBooleanValue(flag); break;
            case int or long: json.WriteNumberValue(Convert.ToInt64(value)); break;
            case ITaskItem2 item:
                Write(json, new Fields { ["include"] = item.EvaluatedIncludeEscaped, ["metadata"] = item.CloneCustomMetadataEscaped() });
                break;
            case IDictionary map:
                json.WriteStartObject();
                foreach (string key in map.Keys)
                {
                    if (map[key] is not object field) continue;
                    json.WritePropertyName(key);
                    Write(json, field);
                }
                json.WriteEndObject();
                break;
            case IEnumerable list:
                json.WriteStartArray();
                foreach (object element in list) Write(json, element);
                json.WriteEndArray();
                break;
        }
    }

    public static bool Has(this JsonElement json, string name) => json.TryGetProperty(name, out _);

    public static bool Flag(this JsonElement json, string name) => json.TryGetProperty(name, out var value) && value.GetBoolean();

    public static string Text(this JsonElement json, string name) => json.TryGetProperty(name, out var value) ? value.GetString() : null;

    public static string[] Texts(this JsonElement json, string name)
    {
        var texts = new List<string>();
        if (json.TryGetProperty(name, out var list)) foreach (var element in list.EnumerateArray()) texts.Add(element.GetString());
        return texts.ToArray();
    }

    public static Dictionary<string, string> Table(this JsonElement json, string name, StringComparer names = null)
    {
        var table = new Dictionary<string, string>(names ?? StringComparer.OrdinalIgnoreCase);
        foreach (var field in json.GetProperty(name).EnumerateObject()) table[field.Name] = field.Value.GetString();
        return table;
    }

    public static ITaskItem[] Items(this JsonElement list)
    {
        var items = new List<ITaskItem>();
        foreach (var element in list.EnumerateArray()) items.Add(new TaskItem(element.Text("include"), element.Table("metadata")));
        return items.ToArray();
    }
}

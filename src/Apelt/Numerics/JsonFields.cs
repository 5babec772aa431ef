using System.Text.Encodings.Web;
using System.Text.Json;

namespace Apelt.Numerics;

/// <summary>Numbers and lists as fields of JSON. The command compiles this file too.</summary>
internal static class JsonFields
{
    /// <summary>Indented, with Unix line ends. Names stay readable, and control characters are still escaped.</summary>
    public static Utf8JsonWriter Writer(Stream stream) =>
        new(stream, new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });

    /// <summary>JSON has no infinity or NaN, so those become null.</summary>
    public static void Number(this Utf8JsonWriter json, string name, double? value)
    {
        json.WritePropertyName(name);
        json.NumberValue(value ?? double.NaN);
    }

    /// <summary>A number for one column, an array for several, and null for none.</summary>
    public static void PerColumn(this Utf8JsonWriter json, string name, IReadOnlyList<double> values)
    {
        if (values.Count > 1)
            json.Numbers(name, values);
        else
            json.Number(name, values.Count == 1 ? values[0] : null);
    }

    public static void Numbers(this Utf8JsonWriter json, string name, IReadOnlyList<double> values)
    {
        json.WriteStartArray(name);
        foreach (double value in values)
            json.NumberValue(value);
        json.WriteEndArray();
    }

    public static void Strings(this Utf8JsonWriter json, string name, IEnumerable<string> values)
    {
        json.WriteStartArray(name);
        foreach (string value in values)
            json.WriteStringValue(value);
        json.WriteEndArray();
    }

    public static void Objects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeFields)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeFields(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static void Rows(this Utf8JsonWriter json, int start, int end)
    {
        json.WriteNumber("start", start);
        json.WriteNumber("end", end);
    }

    private static void NumberValue(this Utf8JsonWriter json, double value)
    {
        if (double.IsFinite(value))
            json.WriteNumberValue(value);
        else
            json.WriteNullValue();
        // The writer keeps everything in memory until it is flushed.
        if (json.BytesPending > 1 << 16)
            json.Flush();
    }
}

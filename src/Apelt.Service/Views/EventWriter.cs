using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Apelt.Numerics;
using Apelt.Tables.Streams;

namespace Apelt.Service.Views;

/// <summary>Writes each event as one line, at once: JSON for a program, or a sentence for a person.</summary>
internal sealed class EventWriter(Stream output, bool isForPeople)
{
    private readonly ArrayBufferWriter<byte> _line = new();

    public void Write(string series, WatchEvent news, TimeAxis? time, string[] columns)
    {
        _line.ResetWrittenCount();
        if (isForPeople)
            Encoding.UTF8.GetBytes(Text.Printable(Sentence(series, news, time, columns)), _line);
        else
            Json(series, news, time, columns);
        _line.Write("\n"u8);
        output.Write(_line.WrittenSpan);
        output.Flush();
    }

    private static string Name<T>(T kind)
        where T : struct, Enum => kind.ToString().ToLowerInvariant();

    private static string Sentence(string series, WatchEvent news, TimeAxis? time, string[] columns)
    {
        string Place(double? seconds, long row) =>
            seconds is double at && time is not null ? time.Text(at) ?? Text.Exact(time.Number(at)) : $"row {row}";
        string from = Place(news.From, news.Start + 1), span = $"from {from} to {Place(news.To, news.End)}";
        string size = news.MovedColumns.Count > 0 ? $"moved {Remarks.List(news.MovedColumns.Select(c => columns[c]))}"
            : news.Change == Change.None ? "unusual"
            : $"{Name(news.Change)} by {Text.Short(Math.Abs(news.Shift))}";
        return $"{Name(news.Kind),-8}{series}{(news.Id == 0 ? "" : $" #{news.Id}")}: " + news.Kind switch
        {
            WatchEventKind.Silent => $"no row since {Place(news.From, news.Start)}",
            WatchEventKind.Resume => $"rows again from {from}",
            WatchEventKind.Outlier =>
                $"{Text.Short(news.Value!.Value)}{(columns.Length > 1 ? $" in {columns[news.Column]}" : "")} at {from}",
            WatchEventKind.Retract => $"no episode of its own {span}",
            _ => $"{size} {(news.IsOngoing ? $"since {from}" : span)}, {Text.Count(news.Count, "value")}, "
                + $"evidence {news.Evidence:F0}{(news.IsLasting ? "; it has lasted, and is normal from now on" : "")}",
        };
    }

    private void Json(string series, WatchEvent news, TimeAxis? time, string[] columns)
    {
        using var json = new Utf8JsonWriter(_line, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        void Position(string name, double? seconds)
        {
            if (seconds is double at && time?.Text(at) is string text)
                json.WriteString(name, text);
            else if (seconds is not null && time is not null)
                json.Number(name, time.Number(seconds.Value));
        }

        json.WriteStartObject();
        json.WriteString("event", Name(news.Kind));
        json.WriteString("series", series);
        json.WriteString("id", $"{series}#{(news.Id == 0 ? "silent" : news.Id)}");
        json.WriteNumber("row", news.Row);
        json.WriteNumber("start", news.Start);
        json.WriteNumber("end", news.End);
        Position("from", news.From);
        Position("to", news.To);
        if (news.Kind == WatchEventKind.Outlier)
            json.Number("value", news.Value);
        else if (news.Kind < WatchEventKind.Retract)
            Episode(json, news, columns);
        if (news.Kind == WatchEventKind.Outlier && columns.Length > 1)
            json.WriteString("column", columns[news.Column]);
        if (news.Score is double score)
            json.Number("score", score);
        json.WriteEndObject();
    }

    private static void Episode(Utf8JsonWriter json, WatchEvent news, string[] columns)
    {
        json.WriteNumber("n", news.Count);
        json.WriteString("state", "epidemic");
        json.WriteStartObject("parameters");
        foreach (var (name, values) in news.Parameters)
            json.PerColumn(name, values);
        json.WriteEndObject();
        if (news.Change != Change.None)
            json.WriteString("change", Name(news.Change));
        json.WriteBoolean("ongoing", news.IsOngoing);
        if (news.IsLasting)
            json.WriteBoolean("lasting", true);
        json.Number("shift", news.Shift);
        json.Number("evidence", news.Evidence);
        if (news.Excess is var (sum, low, high))
        {
            json.Number("excess", sum);
            json.Numbers("excess_interval", [low, high]);
        }

        Rows(json, "start_interval", news.StartInterval);
        Rows(json, "end_interval", news.EndInterval);
        Rows(json, "rejected", news.Rejected);
        if (columns.Length > 1)
        {
            json.Strings("moved", news.MovedColumns.Select(c => columns[c]));
            json.Numbers("moved_shifts", [.. news.MovedShifts]);
        }
    }

    private static void Rows(Utf8JsonWriter json, string name, StreamRange? range)
    {
        if (range is not var (start, end))
            return;
        json.WriteStartObject(name);
        json.WriteNumber("start", start);
        json.WriteNumber("end", end);
        json.WriteEndObject();
    }
}

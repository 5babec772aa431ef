using System.Text.Json;

namespace Apelt.Tables.Json;

/// <summary>What a server says around its data: that a query failed, or that its answer is not whole.</summary>
internal static class Replies
{
    private const int MostMessages = 5, LongestMessage = 200;

    /// <summary>The warnings of a reply, or of the pages of one. Only the last page need be finished.</summary>
    public static List<string> Warnings(IEnumerable<JsonElement> pages)
    {
        List<string> faults = [], unfinished = [];
        foreach (JsonElement page in pages)
        {
            JsonElement[] parts = [page, .. Items(page.At("results")), .. Items(page.At("MetricDataResults"))];
            faults = [.. faults.Union(parts.SelectMany(Faults)).Take(MostMessages)];
            unfinished = [.. parts.Select(Unfinished).OfType<string>().Take(1)];
        }

        return [.. faults, .. unfinished.Select(sign => $"The reply is incomplete ({sign}), so rows may be missing.")];
    }

    private static IEnumerable<JsonElement> Items(JsonElement? many) => many?.ValueKind switch
    {
        JsonValueKind.Array => many.Value.EnumerateArray(),
        JsonValueKind.Object => many.Value.EnumerateObject().Select(member => member.Value),
        _ => [],
    };

    private static string? TextOf(JsonElement? value) =>
        value is { ValueKind: JsonValueKind.String } text && text.Cell() is [_, ..] said
            ? Text.Clip(Text.Printable(said), LongestMessage).TrimEnd('.')
            : null;

    private static IEnumerable<string> Faults(JsonElement part)
    {
        string? error = TextOf(part.At("error")) ?? TextOf(part.At("error.message"));
        if (error is not null || TextOf(part.At("status")) is "error" or "fail" or "failed")
            yield return $"The reply reports an error{(error is null ? "" : $": {error}")}.";

        // Prometheus, CloudWatch, InfluxQL and Grafana.
        IEnumerable<JsonElement?> warnings =
        [
            .. Items(part.At("warnings")).Take(MostMessages),
            .. Items(part.At("Messages")).Select(message => message.At("Value")),
            .. Items(part.At("messages")).Concat(Items(part.At("frames")).SelectMany(
                    frame => Items(frame.At("schema.meta.notices"))))
                .Where(notice => TextOf(notice.At("level") ?? notice.At("severity")) is "warning" or "error")
                .Select(notice => notice.At("text")),
        ];
        foreach (string warning in warnings.Select(TextOf).OfType<string>())
            yield return $"The reply warns: {warning}.";
    }

    private static string? Unfinished(JsonElement part) =>
        TextOf(part.At("StatusCode")) is { } code and not "Complete" ? $"its StatusCode is {code}"
        : TextOf(part.At("NextToken")) is not null ? "it has a NextToken"
        : Items(part.At("series")).Prepend(part)
            .Any(one => (one.At("partial") ?? one.At("isPartial"))?.ValueKind == JsonValueKind.True)
            ? "it is marked as partial"
        : null;
}

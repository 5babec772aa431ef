using System.Text.Json;

namespace Apelt.Genome;

/// <summary>Where the rows of an assay lie, so that a panel is applied to its own only.</summary>
/// <param name="Count">Their number.</param>
/// <param name="Groups">The <see cref="Chromosomes.Key"/> of each group, or none.</param>
/// <param name="Starts">Each row's position, or none.</param>
internal sealed record Bins(int Count, string[] Groups, ReadOnlyMemory<double> Starts)
{
    public static Bins Of(Series series) =>
        new(series.Length, [.. series.GroupNames.Select(Chromosomes.Key)], series.Positions?.Values ?? default);

    public static Bins Read(StoredJson stored) => new(
        stored["bins"].Integer(1),
        [.. stored["chromosomes"].Items.Select(name => name.Text)],
        stored["starts"].Numbers(-1e100, 1e100));

    public void Write(Utf8JsonWriter json)
    {
        json.WriteNumber("bins", Count);
        json.Strings("chromosomes", Groups);
        json.Numbers("starts", Starts.ToArray());
    }

    /// <exception cref="SeriesException">The series lies on other bins.</exception>
    public void Require(Series series)
    {
        const string Other = "the panel was made on other bins";
        var own = Of(series);
        if (own.Count != Count)
            throw new SeriesException($"{Other}: it has {Figures.Count(Count, "row")}, and this has {own.Count:N0}");
        if (Groups is not [] && own.Groups is not [] && !Groups.SequenceEqual(own.Groups))
            throw new SeriesException($"{Other}: its chromosomes, in order, are {Figures.Names(Groups)}");
        if (Starts.Length == Count && !own.Starts.IsEmpty && Starts.Span.CommonPrefixLength(own.Starts.Span) is var row
            && row < Count)
        {
            throw new SeriesException($"{Other}: here it has the position {Figures.Exact(Starts.Span[row])}", row);
        }
    }
}

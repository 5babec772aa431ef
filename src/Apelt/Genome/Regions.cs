using Apelt.Data;
using Apelt.Genome;

namespace Apelt;

/// <summary>A stretch of a chromosome, 0-based and half-open.</summary>
/// <param name="Chromosome">Its chromosome, with or without <c>chr</c>.</param>
/// <param name="Start">The first base.</param>
/// <param name="End">The base after the last.</param>
/// <param name="Name">What it is called, such as a gene's symbol.</param>
public readonly record struct Region(string Chromosome, long Start, long End, string Name = "");

/// <summary>Regions of a genome, such as genes or a blacklist, ready to be laid over any number of series.</summary>
public sealed class Regions
{
    private readonly Dictionary<string, Track> _tracks = [];

    /// <summary>Indexes some regions. They may overlap, and come in any order.</summary>
    /// <param name="regions">The regions.</param>
    /// <exception cref="ArgumentException">A region ends before it starts.</exception>
    public Regions(IEnumerable<Region> regions)
    {
        ArgumentNullException.ThrowIfNull(regions);
        var byName = regions.ToLookup(region => region.Chromosome);
        string[] keys = Chromosomes.Keys([.. byName.Select(group => group.Key)]);
        foreach (var same in byName.Zip(keys).GroupBy(named => named.Second, named => named.First))
        {
            Region[] sorted = [.. same.SelectMany(group => group).OrderBy(region => region.Start)];
            _tracks[same.Key] = Array.TrueForAll(sorted, region => region.Start <= region.End)
                ? new(sorted)
                : throw new ArgumentException("A region ends before it starts.", nameof(regions));
        }
    }

    /// <summary>Whether any region lies on a chromosome that a series has.</summary>
    /// <param name="series">The series.</param>
    /// <exception cref="SeriesException">The series has no chromosomes, or no positions in bases.</exception>
    [Obsolete(Obsoletion.Message, DiagnosticId = Obsoletion.Id)]
    public bool SharesChromosome(Series series) => Array.Exists(TracksOf(series), track => track is not null);

    /// <summary>The same series, in which the rows that touch a region have no value.</summary>
    /// <param name="series">The series.</param>
    /// <exception cref="SeriesException">The series has no chromosomes, or no positions in bases.</exception>
    public Series Exclude(Series series)
    {
        var overlay = new Overlay(TracksOf(series));
        double[][] columns = [.. series.Columns.Select(column => column.ToArray())];
        int excluded = series.ExcludedRows;
        for (int row = 0; row < series.Length; row++)
        {
            if (!overlay.Overlaps(series.GroupOf(row), series.Positions!.StartOf(row), series.Positions.EndOf(row)))
                continue;
            excluded += double.IsNaN(columns[0][row]) ? 0 : 1;
            foreach (double[] column in columns)
                column[row] = double.NaN;
        }

        // Values that are the depths themselves stay so.
        var depths = series.Depths.Equals(series.Columns[0]) ? columns[0] : series.Depths;
        var rest = series.With(columns.Select(column => (ReadOnlyMemory<double>)column), depths);
        (rest.Excluded, rest.ExcludedRows) = ([.. series.Excluded, overlay], excluded);
        return rest;
    }

    /// <summary>
    /// The same series, whose segments take the names of the regions that they overlap as their genes.
    /// </summary>
    /// <param name="series">The series.</param>
    /// <exception cref="SeriesException">The series has no chromosomes, or no positions in bases.</exception>
    public Series Annotate(Series series)
    {
        var overlay = new Overlay(TracksOf(series));
        var named = series.With(series.Columns, series.Depths);
        named.Annotation = overlay;
        return named;
    }

    private Track?[] TracksOf(Series series)
    {
        ArgumentNullException.ThrowIfNull(series);
        if (series.GroupNames.Count == 0)
            throw new SeriesException("it has no chromosomes");
        if (series.Positions is not { AreCoordinates: true, AreBases: true } at || at.Values.Length != series.Length)
            throw new SeriesException("it has no positions in bases");

        // A part of a genome may end at 23 or 24 by chance, so a name is first taken as it stands.
        string[] keys = Chromosomes.Keys(series.GroupNames);
        return
        [
            .. keys.Select((key, g) =>
                _tracks.GetValueOrDefault(Chromosomes.Key(series.GroupNames[g])) ?? _tracks.GetValueOrDefault(key)),
        ];
    }

    private sealed class Overlay(Track?[] tracks) : IOverlay
    {
        public bool Overlaps(int group, long start, long end) =>
            tracks[group] is { } track && track.First(start) is int first
            && first < track.Regions.Length && track.Regions[first].Start < end;

        public IEnumerable<string> Names(int group, long start, long end) => tracks[group] is { } track
            ? track.Regions.Skip(track.First(start)).TakeWhile(region => region.Start < end)
                .Where(region => region.End > start).Select(region => region.Name)
            : [];
    }

    /// <summary>One chromosome's regions, by their starts.</summary>
    private sealed class Track
    {
        // How far each region or an earlier one reaches.
        private readonly long[] _reached;

        public Track(Region[] regions)
        {
            (Regions, _reached) = (regions, new long[regions.Length]);
            for (int i = 0; i < regions.Length; i++)
                _reached[i] = Math.Max(regions[i].End, i == 0 ? 0 : _reached[i - 1]);
        }

        public Region[] Regions { get; }

        /// <summary>The first region that ends after a base.</summary>
        public int First(long start)
        {
            int low = 0, high = _reached.Length;
            while (low < high)
            {
                int middle = (low + high) / 2;
                (low, high) = _reached[middle] > start ? (low, middle) : (middle + 1, high);
            }

            return low;
        }
    }
}

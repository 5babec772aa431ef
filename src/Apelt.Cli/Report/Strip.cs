using Apelt.Cli.Report.Layout;
using Apelt.Service.Views;
using Apelt.Tables.Results;

namespace Apelt.Cli.Report;

/// <summary>A few lines of text that sketch a series and mark its episodes. They need no colour.</summary>
/// <remarks>Every table has one, so this avoids the generic LINQ that would slow the tool's start.</remarks>
internal static class Strip
{
    private const int Gutter = 10, MinCells = 10, MaxColumns = 4;

    // A mean of this many rows is steady enough for one character.
    private const int Sample = 1000;

    public static IReadOnlyList<string> Lines(Analysis a, int width, bool unicode)
    {
        var (input, detection) = (a.Input, a.Detection);
        var tracks = Track.OfColumns(input, detection);
        if (tracks.Length > MaxColumns)
            tracks = MostMoved(tracks, detection);
        // Columns are told apart by their names, which get more room.
        int gutter = tracks.Length > 1 ? Math.Clamp(width / 4, Gutter, 2 * Gutter) : Gutter;
        int rows = input.Series.Length, room = width - gutter;
        if (room < MinCells)
            return [];

        // A short series gives every row the same number of characters.
        var cells = new Cells(rows, rows < room ? rows * Math.Min(room / rows, 3) : room);
        bool isCrowded = detection.Episodes.Count > cells.Count && !detection.Settings.Classical;
        var strongest = Strongest(detection, cells);
        List<string> lines = [];
        string quantity = detection.Settings.Model.TakesPValues() ? "-log10 p"
            : detection.Settings.Model == Model.Variance ? "spread"
            : "values";
        foreach (var track in tracks)
        {
            var (heights, normal, excess) = Heights(track, detection, cells, strongest);
            var range = Range(heights, track.Noise);
            Add(tracks.Length > 1 ? track.Name : quantity, Sketch(heights, range, unicode));
            if (tracks is not [{ HasCurve: true }] || detection.Settings.Model == Model.Variance)
                continue;

            // The two middle heights lie within the band.
            Add("normal", Sketch(normal, range, unicode));
            Add("vs band", Sketch(excess, Interval.Around(0, unicode ? 4 : 3), unicode));
        }

        if (detection.Settings.Classical)
        {
            Add("changes", Changes(detection, cells));
        }
        else
        {
            char[] marks = isCrowded ? Shares(detection, cells) : Symbols(detection, strongest, unicode);
            Add("episodes", WithShifts(marks, detection, cells));
        }

        bool isGenome = input.Positions?.Kind == PositionKind.Genomic || detection.Settings.Preset == Preset.Cnv;
        if (input.GroupNames.Count > 1)
            Add(isGenome ? "chr" : input.GroupColumn ?? "", GroupNames(input, cells, isGenome));
        else
            Add(input.Positions?.Name ?? "row", Ends(input, cells.Count));
        if (isCrowded)
            Add("", Cut("A digit is the tenths of rows that lie in episodes.", room));
        return lines;

        void Add(string label, ReadOnlySpan<char> text) =>
            lines.Add(string.Concat(Cut(label, gutter - 1).PadRight(gutter), text).TrimEnd());
    }

    private static Track[] MostMoved(Track[] tracks, Detection detection) =>
    [
        .. Spotlight.Ranked(detection).Union(Enumerable.Range(0, tracks.Length)).Take(MaxColumns)
            .Select(column => tracks[column]),
    ];

    private static string Cut(string text, int length) => Text.Printable(Text.Clip(text, length));

    private static Segment?[] Strongest(Detection detection, Cells cells)
    {
        var strongest = new Segment?[cells.Count];
        foreach (var episode in detection.Settings.Classical ? [] : detection.Episodes)
        {
            for (int cell = cells.First(episode.Start); cell <= cells.Last(episode.End); cell++)
                strongest[cell] = strongest[cell]?.Evidence >= episode.Evidence ? strongest[cell] : episode;
        }

        return strongest;
    }

    /// <summary>
    /// Each cell's mean, its normal value, and their difference in half-widths of the band. Where a cell has an episode
    /// that episode's rows alone count, or a short one would vanish.
    /// </summary>
    private static (double[], double[], double[]) Heights(
        Track track, Detection detection, Cells cells, Segment?[] strongest)
    {
        double[] heights = new double[cells.Count], normal = new double[cells.Count], excess = new double[cells.Count];
        for (int cell = 0; cell < heights.Length; cell++)
        {
            int start = Math.Max(cells.Start(cell), strongest[cell]?.Start ?? 0);
            int end = Math.Min(cells.End(cell), strongest[cell]?.End ?? int.MaxValue),
                stride = 1 + (end - start) / Sample;
            var (mean, spread) = track.Moments(start, end, stride);
            heights[cell] = detection.Settings.Model == Model.Variance ? spread : mean;
            double count = 0, levels = 0, bands = 0;
            for (int row = start; track.HasCurve && row < end; row += stride)
            {
                if (track.Normal(row) is (not double.NaN and var level, var band))
                    (count, levels, bands) = (count + 1, levels + level, bands + band);
            }

            (normal[cell], excess[cell]) = (levels / count, (mean * count - levels) / bands);
        }

        return (heights, normal, excess);
    }

    private static char[] Sketch(double[] heights, Interval range, bool unicode)
    {
        string ramp = unicode ? "▁▂▃▄▅▆▇█" : "_.-=*#";
        char[] sketch = new char[heights.Length];
        for (int cell = 0; cell < sketch.Length; cell++)
        {
            int level = range.Length > 0 ? (int)((heights[cell] - range.Low) / range.Length * ramp.Length) : 0;
            sketch[cell] = double.IsNaN(heights[cell]) ? ' ' : ramp[Math.Clamp(level, 0, ramp.Length - 1)];
        }

        return sketch;
    }

    /// <summary>The heights to span. A few extreme cells saturate rather than flatten the rest.</summary>
    private static Interval Range(double[] heights, double noise)
    {
        double[] sorted = Array.FindAll(heights, double.IsFinite);
        if (sorted.Length == 0)
            return Interval.Empty;
        Array.Sort(sorted);
        int tenth = sorted.Length / 10;
        // Stretching mere noise over the full height would make a quiet series look eventful.
        var least = Interval.Around(sorted[sorted.Length / 2], noise);
        var all = least.With(sorted[0]).With(sorted[^1]);
        var usual = least.With(sorted[tenth]).With(sorted[^(tenth + 1)]);
        var near = usual.Grown(usual.Length);
        return usual.Length > 0 ? new(near.Clamp(all.Low), near.Clamp(all.High)) : all;
    }

    private static char[] Symbols(Detection detection, Segment?[] strongest, bool unicode)
    {
        string symbols = unicode ? "▲▼◆◇·" : "^vxo.";
        char[] line = new char[strongest.Length];
        for (int cell = 0; cell < line.Length; cell++)
            line[cell] = symbols[(int)(strongest[cell] is { } episode ? detection.MarkOf(episode) : Mark.Plain)];
        return line;
    }

    private static char[] WithShifts(char[] line, Detection detection, Cells cells)
    {
        foreach (var shift in detection.LevelShifts)
            line[cells.First(shift.Index)] = shift.Shift > 0 ? '/' : '\\';
        return line;
    }

    /// <summary>With more episodes than cells a mark would be everywhere, so digits say how much is flagged.</summary>
    private static char[] Shares(Detection detection, Cells cells)
    {
        double[] flagged = new double[cells.Count];
        foreach (var episode in detection.Episodes)
        {
            for (int cell = cells.First(episode.Start); cell <= cells.Last(episode.End); cell++)
                flagged[cell] += Math.Min(episode.End, cells.End(cell)) - Math.Max(episode.Start, cells.Start(cell));
        }

        return [.. flagged.Select((count, cell) =>
            count == 0 ? '.' : Tenths(count / (cells.End(cell) - cells.Start(cell))))];

        static char Tenths(double share) => (char)('0' + Math.Clamp(Math.Round(10 * share), 1, 9));
    }

    private static char[] Changes(Detection detection, Cells cells)
    {
        char[] line = new string('.', cells.Count).ToCharArray();
        foreach (var segment in detection.Changes())
            line[cells.First(segment.Start)] = '|';
        return line;
    }

    /// <summary>Each group's name where it starts, if the name before it leaves room.</summary>
    private static string GroupNames(InputSeries input, Cells cells, bool isGenome)
    {
        string line = "";
        for (int group = 0; group < input.GroupNames.Count; group++)
        {
            string name = input.GroupNames[group];
            name = Cut(isGenome ? Captions.Chromosome(name) : name, 2 * Gutter);
            int cell = cells.First(input.Series.GroupStarts[group]);
            if (cell >= line.Length && cell + name.Length <= cells.Count)
                line = line.PadRight(cell) + name + " ";
        }

        return line;
    }

    private static string Ends(InputSeries input, int width)
    {
        string first = Captions.Position(input, 0, end: false);
        string last = Captions.Position(input, input.Series.Length - 1, end: true);
        return first.Length + last.Length < width
            ? first.PadRight(width - last.Length) + last
            : Cut(first, Math.Max(width, MinCells));
    }

    /// <summary>Shares rows evenly among character cells.</summary>
    private readonly record struct Cells(long Rows, int Count)
    {
        public int Start(int cell) =>
            Count > Rows ? (int)(cell * Rows / Count) : (int)((cell * Rows + Count - 1) / Count);

        public int End(int cell) => Count > Rows ? Start(cell) + 1 : Start(cell + 1);

        /// <summary>The first cell of the rows from <paramref name="start"/> on.</summary>
        public int First(int start) => (int)((long)start * Count / Rows);

        /// <summary>The last cell of the rows before <paramref name="end"/>.</summary>
        public int Last(int end) => Count > Rows ? First(end) - 1 : First(end - 1);
    }
}

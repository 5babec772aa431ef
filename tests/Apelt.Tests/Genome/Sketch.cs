using Apelt.Simulation;

namespace Apelt.Tests.Genome;

/// <summary>Draws a genome of log ratios, chromosome by chromosome.</summary>
internal sealed class Sketch(long seed, double noise = 0.1)
{
    public const int Bin = 100_000;

    private readonly List<double> _values = [], _starts = [];
    private readonly List<int> _groups = [];
    private readonly List<string> _names = [];

    public static DetectionOptions Cnv { get; } = new() { Preset = Preset.Cnv };

    public SeededRandom Random { get; } = new(seed);

    /// <summary>Whether the ratios come with read depths.</summary>
    public bool FromReads { get; init; }

    public Series Series => new(_values.ToArray())
    {
        GroupStarts = _groups,
        GroupNames = _names,
        Depths = FromReads ? _values.Select(x => 30 * double.Exp2(x)).ToArray() : default,
        Positions = new()
        {
            Name = "start",
            Kind = PositionKind.Genomic,
            ZeroBased = true,
            Values = _starts.ToArray(),
            Ends = _starts.Select(start => start + Bin).ToArray(),
        },
    };

    /// <summary>Adds a chromosome whose bins have these means.</summary>
    public Sketch Add(string name, int bins, Func<int, double>? mean = null)
    {
        _groups.Add(_values.Count);
        _names.Add(name);
        for (int i = 0; i < bins; i++)
        {
            _values.Add((mean?.Invoke(i) ?? 0) + (noise * Random.Normal()));
            _starts.Add((double)i * Bin);
        }

        return this;
    }

    /// <summary>Adds three normal autosomes, of 900 bins together.</summary>
    public Sketch Autosomes() => Add("chr1", 400).Add("chr2", 300).Add("chr3", 200);

    public Detection Detect(DetectionOptions? options = null) => Series.Detect(options ?? Cnv);

    /// <summary>Requires these episodes and no other, each with its shift within a few standard errors.</summary>
    public static void Expect(Detection detection, int slack, params (int Start, int End, double Shift)[] episodes)
    {
        string found = string.Join(' ', detection.Episodes.Select(e => $"{e.Start}..{e.End}:{e.Shift:F2}"));
        Assert.True(episodes.Length == detection.Episodes.Count, found);
        foreach (var ((start, end, shift), episode) in episodes.Zip(detection.Episodes))
        {
            Assert.True(Math.Abs(start - episode.Start) <= slack && Math.Abs(end - episode.End) <= slack, found);
            Assert.Equal(shift, episode.Shift, 0.02 + (4 * detection.Sigma[0] / Math.Sqrt(episode.Count)));
        }
    }
}

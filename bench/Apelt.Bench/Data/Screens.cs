using Apelt.Simulation;

namespace Apelt.Bench;

/// <summary>A screen: one episode of either sign in every block of rows.</summary>
internal sealed record Screen(double Shift, int Shortest, int Longest, int Block)
{
    public static Screen Clear { get; } = new(1.1, 30, 60, 200);

    public static Screen Faint { get; } = new(0.7, 30, 60, 200);

    public static Screen Short { get; } = new(1.5, 5, 11, 300);

    public static Screen Quiet { get; } = new(0, 1, 1, 200);

    /// <summary>Each row's shift.</summary>
    public double[] Effects(int n, SeededRandom random)
    {
        double[] effects = new double[n];
        for (int block = 0; block + Block <= n; block += Block)
        {
            int length = random.Integer(Shortest, Longest);
            Array.Fill(effects, Shift * random.Sign(), block + random.Integer(20, Block - 20 - length), length);
        }

        return effects;
    }

    /// <summary>The screen in some noise, and what a detection makes of it.</summary>
    public Screened Run(int n, long seed, DetectionOptions options, Func<int, SeededRandom, double[]>? noise = null)
    {
        var random = new SeededRandom(seed);
        double[] effects = Effects(n, random);
        var series = noise is null
            ? Draws.Series(options.Model, 1, effects, random)
            : new(effects.Zip(noise(n, random), (effect, error) => effect + error).ToArray());
        return new(effects, series, options);
    }
}

/// <summary>A detection beside the truth. An episode is false if it holds no shifted row.</summary>
internal sealed record Screened(double[] Effects, Series Series, DetectionOptions Options)
{
    public Detection Detection { get; } = Detector.Detect(Series, Options);

    public double FalseShare => Detection.Episodes.Count(e => !IsTrue(e)) / Math.Max(1.0, Detection.Episodes.Count);

    /// <summary>The share of the true episodes that a reported one overlaps.</summary>
    public double FoundShare
    {
        get
        {
            bool[] reported = new bool[Effects.Length];
            foreach (var episode in Detection.Episodes)
                Array.Fill(reported, true, episode.Start, episode.End - episode.Start);
            int[] starts =
                [.. Enumerable.Range(1, Effects.Length - 1).Where(i => Effects[i] != 0 && Effects[i - 1] == 0)];
            return starts.Count(start => reported.AsSpan(start..Array.IndexOf(Effects, 0, start)).Contains(true))
                / Math.Max(1.0, starts.Length);
        }
    }

    public IEnumerable<(double Chance, bool IsTrue)> Rows =>
        Detection.Rows(Series).Probabilities.ToArray().Zip(Effects, (chance, effect) => (chance, effect != 0));

    public IEnumerable<(double Chance, bool IsTrue)> Episodes =>
        Detection.Episodes.Select(episode => (episode.Probability!.Value, IsTrue(episode)));

    private bool IsTrue(Segment episode) => Effects.AsSpan(episode.Start..episode.End).ContainsAnyExcept(0);
}

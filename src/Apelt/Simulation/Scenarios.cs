namespace Apelt.Simulation;

/// <summary>
/// The designs of the paper's studies and of the benchmarks. The normal state is N(0, 1) unless a design says
/// otherwise. Sizes that do not fit together throw an <see cref="ArgumentException"/> that names the parameter.
/// </summary>
public static class Scenarios
{
    /// <summary>Figure 1, scenario A: episodes with a mean of ±U(1, 1.25).</summary>
    public static SimulatedSeries A(int n, int changes, long seed) => Alternating(n, changes, seed, 1, MeanChange);

    /// <summary>Figure 1, scenario B: as A, but the normal state's standard deviation is 1.5.</summary>
    public static SimulatedSeries B(int n, int changes, long seed) => Alternating(n, changes, seed, 1.5, MeanChange);

    /// <summary>Figure 1's layout with mean 0 throughout: an episode's deviation is U(2, 2.5) or its inverse.</summary>
    public static SimulatedSeries Variance(int n, int changes, long seed) =>
        Alternating(n, changes, seed, 1, random =>
        {
            double factor = random.Uniform(2, 2.5);
            return (0, random.Sign() > 0 ? factor : 1 / factor);
        });

    /// <summary>Table 1: n/1000 + 1 short episodes, each at the end of an equal share of the rows.</summary>
    public static SimulatedSeries ShortEpisodes(int n, int length, double shift, long seed)
    {
        int count = (n / 1000) + 1;
        return Spaced(n, count, length, shift, seed, k => Share(n, k + 1, count));
    }

    /// <summary>Table 3: two-sided p-values with three clusters of signals, a tenth of the rows in all.</summary>
    public static SimulatedSeries PValues(int n, long seed)
    {
        Require(n >= 40, "The design needs 40 rows or more.", nameof(n));
        int At(int fortieths) => Share(n, fortieths, 40);
        List<Regime> signals = [new(0, At(1), 1), new(At(1), At(2), -1.5), new(At(14), At(15), 1.5)];
        for (int row = At(27); row < At(28); row++)
            signals.Add(new(row, row + 1, (row - At(27)) % 2 == 0 ? -1.5 : 1));
        var series = Draw(n, signals, new(seed));
        foreach (ref double value in series.Values.AsSpan())
            value = Special.TwoSidedTail(value);
        return series;
    }

    /// <summary>
    /// An episode of 30 to 60 rows and shift ±1.1 in every 200 rows, at least 20 from the block's ends.
    /// </summary>
    public static SimulatedSeries Dense(int n, long seed)
    {
        Require(n >= 200, "The design needs 200 rows or more.", nameof(n));
        var random = new SeededRandom(seed);
        List<Regime> episodes = [];
        for (int block = 0; block <= n - 200; block += 200)
        {
            int length = random.Integer(30, 60), start = block + random.Integer(20, 180 - length);
            episodes.Add(new(start, start + length, 1.1 * random.Sign()));
        }

        return Draw(n, episodes, random);
    }

    /// <summary>Five evenly spaced episodes, by default of 50 rows and shift 2.</summary>
    public static SimulatedSeries Sparse(int n, long seed, int? length = null, double? shift = null)
    {
        int rows = length ?? 50;
        return Spaced(n, 5, rows, shift ?? 2, seed, k => Share(n, (2 * k) + 1, 10) + (rows / 2));
    }

    /// <summary>Five episodes of n/20 rows, whose shift of 10/√length keeps their evidence near 100.</summary>
    public static SimulatedSeries Faint(int n, long seed, int? length = null, double? shift = null)
    {
        int rows = length ?? Math.Max(1, n / 20);
        return Sparse(n, seed, rows, shift ?? (10 / Math.Sqrt(rows)));
    }

    /// <summary>Noise with no episode.</summary>
    public static SimulatedSeries Quiet(int n, long seed) => Draw(n, [], new(seed));

    private static (double, double) MeanChange(SeededRandom random) => (random.Sign() * random.Uniform(1, 1.25), 1);

    /// <summary>Equal blocks, each a normal segment and then an episode that is U(0.2, 0.5) times as long.</summary>
    private static SimulatedSeries Alternating(
        int n, int changes, long seed, double normalDeviation, Func<SeededRandom, (double, double)> parameters)
    {
        Require(changes > 0 && changes % 2 == 1, "The number of change points must be odd.", nameof(changes));
        int blocks = (changes / 2) + 1;
        Require(n / blocks >= 6, $"{changes} change points need {6L * blocks} rows or more.", nameof(changes));
        var random = new SeededRandom(seed);
        List<Regime> episodes = [];
        for (int k = 0; k < blocks; k++)
        {
            int end = Share(n, k + 1, blocks);
            double ratio = random.Uniform(0.2, 0.5);
            int length = (int)Math.Round((end - Share(n, k, blocks)) * ratio / (1 + ratio));
            var (mean, deviation) = parameters(random);
            episodes.Add(new(end - length, end, mean, deviation));
        }

        return Draw(n, episodes, random, normalDeviation);
    }

    private static SimulatedSeries Spaced(int n, int count, int length, double shift, long seed, Func<int, int> end)
    {
        Require(
            length > 0 && length < n / count,
            $"{count} episodes of {length} rows do not fit in {n} rows.",
            nameof(length));
        return Draw(
            n, [.. Enumerable.Range(0, count).Select(k => new Regime(end(k) - length, end(k), shift))], new(seed));
    }

    private static SimulatedSeries Draw(int n, List<Regime> episodes, SeededRandom random, double normalDeviation = 1)
    {
        List<Regime> regimes = [];
        int covered = 0;
        foreach (var episode in episodes.Append(new(n, n, 0)))
        {
            regimes.AddRange(new Regime(covered, episode.Start, 0, normalDeviation, IsEpisode: false), episode);
            covered = episode.End;
        }

        regimes.RemoveAll(regime => regime.Start == regime.End);
        double[] values = new double[n];
        foreach (var regime in regimes)
        {
            for (int row = regime.Start; row < regime.End; row++)
                values[row] = regime.Mean + (regime.Deviation * random.Normal());
        }

        return new(values, regimes);
    }

    private static int Share(int n, int parts, int of) => (int)((long)n * parts / of);

    private static void Require(bool condition, string message, string parameter)
    {
        if (!condition)
            throw new ArgumentException(message, parameter);
    }
}

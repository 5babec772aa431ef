namespace Apelt.Normal;

/// <summary>
/// A series' points sorted by phase, from which a pattern is estimated. Of a long series, some whole turns are kept.
/// </summary>
internal sealed class Folding
{
    // The sample has about this many points, and this many turns at least: the pattern then adds 2% to the noise.
    private const int MostPoints = 1 << 16, FewestTurns = 50;

    // Fewer turns are enough to choose between cycles, and to start from.
    private const int TrialTurns = 8;

    // A value this many deviations from its phase's median belongs to an incident.
    private const double Stray = 3;

    // The sampled points by phase, where each phase starts among them, and whether each lies in an odd turn.
    private readonly int[] _points, _starts;
    private readonly bool[] _odd;

    [MethodImpl(Hot)]
    public Folding(Cycle cycle, Clock clock, bool isFinal)
    {
        double steps = Math.Max(1, Cycle.Steps(cycle.Period, clock));
        Cycle = cycle;

        // Runs of an even number of turns, so that odd and even ones are equally many.
        int run = (int)Math.Min(clock.Count, 2 * Math.Ceiling(Math.Max(1, 512 / steps)) * steps);
        int runs = (int)Math.Ceiling(Math.Max(MostPoints, (isFinal ? FewestTurns : TrialTurns) * steps) / run);
        (run, runs) = (long)run * runs >= clock.Count ? (clock.Count, 1) : (run, runs);
        Turns = run * runs / steps;
        long[] ticks = new long[run * runs];
        int First(int r) => (int)((long)clock.Count * r / runs);
        for (int r = 0; r < runs; r++)
            cycle.Locate(clock, First(r), ticks.AsSpan(r * run, run));

        (_points, _odd, _starts) = (new int[ticks.Length], new bool[ticks.Length], new int[cycle.Phases + 1]);
        foreach (long tick in ticks)
            _starts[cycle.Phase(tick) + 1]++;
        for (int phase = 0; phase < cycle.Phases; phase++)
            _starts[phase + 1] += _starts[phase];
        int[] next = [.. _starts];
        for (int r = 0, k = 0; r < runs; r++)
        {
            for (int point = First(r), end = point + run; point < end; point++, k++)
            {
                int phase = cycle.Phase(ticks[k]), at = next[phase]++;
                (_points[at], _odd[at]) = (point, (((ticks[k] - phase) / cycle.Phases) & 1) != 0);
            }
        }
    }

    public Cycle Cycle { get; }

    /// <summary>How many turns' worth of points the sample has.</summary>
    public double Turns { get; }

    /// <summary>The pattern of some values about a level.</summary>
    /// <param name="values">A value for each point.</param>
    /// <param name="level">Their level at a point.</param>
    /// <returns>The season, and the mean distance of the values from the level with and without it.</returns>
    [MethodImpl(Hot)]
    public (Season Season, double Error, double Plain) Estimate(ReadOnlySpan<double> values, Knots level)
    {
        double[] sample = new double[_points.Length];
        for (int k = 0; k < sample.Length; k++)
            sample[k] = values[_points[k]] - level.At(_points[k]);
        double[] medians = ByPhase(sample, null, 0), distances = new double[sample.Length];
        for (int phase = 0; phase < Cycle.Phases; phase++)
        {
            for (int k = _starts[phase]; k < _starts[phase + 1]; k++)
                distances[k] = Math.Abs(sample[k] - medians[phase]);
        }

        // With three turns a third of the distances are zero, so their median would be far too small.
        double reach = Stray * (0.87 + (1 / Turns))
            * Math.Max(Order.Quantile(distances, 0.75), Order.Quantile(distances, 0.9) / 2);
        double[] odd = ByPhase(sample, true, reach), even = ByPhase(sample, false, reach);
        var (pattern, kept) = Shrinkage.Apply(ByPhase(sample, null, reach), odd, even);

        // The pattern flatters its own points. A wild value counts alike with and without it, up to the pattern's size.
        double leverage = Math.Min(0.5, kept * Cycle.Phases / sample.Length), error = 0, plain = 0;
        double centre = Order.Median([.. sample]), limit = (3 * reach) + pattern.Max() - pattern.Min();
        for (int phase = 0; phase < Cycle.Phases; phase++)
        {
            for (int k = _starts[phase]; k < _starts[phase + 1]; k++)
            {
                error += Math.Min(limit, Math.Abs(sample[k] - pattern[phase]));
                plain += Math.Min(limit, Math.Abs(sample[k] - centre));
            }
        }

        double mean = pattern.Average();
        return (
            new(Cycle, Array.ConvertAll(pattern, value => value - mean)) { Leverage = leverage },
            error / sample.Length * Math.Sqrt((1 + leverage) / (1 - leverage)),
            plain / sample.Length);
    }

    /// <summary>
    /// At each phase, the mean of the values within reach of their median, from all turns or from those of one parity.
    /// </summary>
    [MethodImpl(Hot)]
    private double[] ByPhase(double[] sample, bool? odd, double reach)
    {
        double[] typical = new double[Cycle.Phases], room = new double[sample.Length];
        for (int phase = 0; phase < typical.Length; phase++)
        {
            int count = 0;
            for (int k = _starts[phase]; k < _starts[phase + 1]; k++)
            {
                if (odd is null || _odd[k] == odd)
                    room[count++] = sample[k];
            }

            typical[phase] = count == 0 ? double.NaN : Order.MeanNearMedian(room.AsSpan(0, count), reach);
        }

        return Knots.FillHoles(typical);
    }
}

using Apelt.Simulation;
using static Apelt.Tests.Samples;

namespace Apelt.Tests.Search;

/// <summary>The fast searches against the unpruned one. CI runs these again at every vector width.</summary>
public class ExactnessTests
{
    // Around the width of a vector and the sizes of the tree's blocks.
    private static readonly int[] Borders = [8, 16, 24, 32, 40, 64, 128, 160, 256];

    [Theory, MemberData(nameof(Samples.Models), MemberType = typeof(Samples))]
    public void Every_search_reaches_the_unpruned_optimum_on_short_series(Model model, int columns)
    {
        int cases = Cases(model == Model.Mean && columns == 1 ? 3000 : model == Model.Beta ? 150 : 400);
        for (int seed = 0; seed < cases; seed++)
        {
            var random = new SeededRandom(seed);
            int n = seed % 2 == 0
                ? random.Integer(3, 120)
                : Borders[random.Integer(0, Borders.Length - 1)] + random.Integer(-2, 2);
            Compare(model, columns, n, random, seed, SearchMethod.Auto, SearchMethod.Pruned);
        }
    }

    /// <summary>Long enough for the screen, the enclosures and the upper levels of the tree to act.</summary>
    [Theory, MemberData(nameof(Samples.Models), MemberType = typeof(Samples))]
    public void The_engine_reaches_the_unpruned_optimum_on_long_series(Model model, int columns)
    {
        int cases = Cases(model == Model.Mean && columns == 1 ? 300 : model == Model.Beta ? 8 : 40);
        for (int seed = 0; seed < cases; seed++)
        {
            var random = new SeededRandom(-1 - seed);
            int n = seed % 2 == 0 ? random.Integer(500, 1600) : (512 * random.Integer(1, 2)) + random.Integer(-2, 2);
            Compare(model, columns, n, random, seed, SearchMethod.Auto);
        }
    }

    /// <summary>The screen must keep an episode that only just pays, of any length and at any place.</summary>
    [Theory, InlineData(-1), InlineData(1)]
    public void The_screen_keeps_the_faintest_episode(int sign)
    {
        var options = Draws.Known(Model.Mean) with { Penalty = Penalty.Of(10, 20) };
        for (int seed = 0; seed < Cases(1500); seed++)
        {
            var random = new SeededRandom(seed);
            double[] values = new double[random.Integer(1000, 1100)];
            int length = random.Integer(1, seed % 2 == 0 ? 12 : 400), last = values.Length - length;
            int start = seed % 5 == 0 ? 0 : seed % 5 == 1 ? last : random.Integer(1, last - 1);
            values.AsSpan(start, length).Fill(sign * Math.Sqrt((seed % 5 < 2 ? 20.001 : 30.001) / length));
            var detection = values.Detect(options);
            double squares = values.Sum(x => x * x) + (values.Length * Math.Log(2 * Math.PI));
            Assert.True(detection.Objective < squares + 10 - 0.0009, $"seed {seed}: {length} points from {start}");
        }
    }

    [Theory, InlineData(SearchMethod.Auto), InlineData(SearchMethod.Pruned), InlineData(SearchMethod.Full)]
    public void A_beaten_start_survives_until_its_rival_is_long_enough(SearchMethod search)
    {
        var options = Draws.Known(Model.Mean) with
        {
            Penalty = Penalty.Of(1, 2),
            MinLength = 2,
            MinNormalLength = 2,
            Search = search,
        };
        var detection = new double[] { 0, 4, 0, 0, 4 }.Detect(options);
        Assert.Equal(30.389, detection.Objective, 3);
        Assert.Equal([(0, 5)], detection.Spans());
    }

    private static void Compare(
        Model model, int columns, int n, SeededRandom random, int seed, params SearchMethod[] searches)
    {
        double[] effects = Samples.Effects(random, n);
        double[][] values =
        [
            .. Enumerable.Range(0, columns).Select(_ => Spoiled(model, Draws.Values(model, effects, random), random)),
        ];
        double[]? weights = random.Uniform() < 0.2 ? Draws.Each(n, () => random.Uniform(0.2, 3)) : null;
        int[]? groups = random.Uniform() < 0.15 ? [0, random.Integer(0, n)] : null;
        var series = Draws.Of(model, values, weights, groups);
        var options = Samples.Options(random, model, columns, n);

        if (weights is not null && random.Sign() > 0)
            options = options with { WeightsArePrecisions = true };

        // So slight a precision needs the sums of twice the digits.
        if (weights is not null && seed % 3 == 0)
            weights[0] = 1e-4;

        // Spoiled values raise the least spread or wait that a model allows, and can leave no room below the baseline.
        bool floored = model is Model.Variance or Model.Exponential && IsSpoiled(values[0]);
        options = floored && options.Direction == Direction.Down ? options with { Direction = Direction.Up } : options;

        var full = series.Detect(options with { Search = SearchMethod.Full });
        foreach (var search in searches)
        {
            var fast = series.Detect(options with { Search = search });
            Assert.True(
                Math.Abs(fast.Objective - full.Objective) <= 1e-6 + (1e-11 * Math.Abs(full.Objective)),
                $"seed {seed}, n {n}: {search} reached {fast.Objective}, not {full.Objective}, with {options}");
        }
    }

    private static bool IsSpoiled(double[] values) => values.Distinct().Count() < values.Length || values.Max() > 1e4;

    /// <summary>Adds ties, a stuck run, heavy tails or a huge value, where the model's domain allows.</summary>
    private static double[] Spoiled(Model model, double[] values, SeededRandom random)
    {
        int kind = random.Integer(0, 9), at = random.Integer(0, values.Length - 1);
        var domain = Apelt.Models.ModelInfo.Of(model).Domain;
        if (kind == 0)
            return Array.ConvertAll(values, x => Math.Round(x, domain.High == 1 ? 1 : 0));
        if (kind == 1)
            values.AsSpan(at, Math.Min(values.Length - at, random.Integer(2, 200))).Fill(values[at]);
        if (kind == 2 && domain.Low < 0)
            return [.. values.Zip(Draws.StudentT(values.Length, 2, random), (x, tail) => x + tail)];
        if (kind == 3 && domain.Low < 0)
            values[at] = 5e4;
        return values;
    }
}

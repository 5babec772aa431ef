using Apelt.Search;
using Apelt.Simulation;
using static Apelt.Tests.Samples;

namespace Apelt.Tests.Search;

/// <summary>Exactness where only long series reach. CI runs these again at every vector width.</summary>
public class LongSeriesTests
{
    /// <summary>With chunks so short that 20,000 points have several.</summary>
    [Theory, MemberData(nameof(Samples.Models), MemberType = typeof(Samples))]
    public void Chunks_join_into_the_optimum(Model model, int columns)
    {
        int split = 0;
        for (int seed = 0; seed < Math.Max(5, Cases(model == Model.Mean && columns == 1 ? 100 : 12)); seed++)
        {
            var random = new SeededRandom(seed);
            double[] effects = new double[random.Integer(15_000, 25_000)];
            int gap = seed % 4 == 0 ? 90 : 20;
            for (int at = 0, length; at < effects.Length - 20; at += length + random.Integer(0, gap))
                effects.AsSpan(at, length = random.Integer(4, 20)).Fill(random.Sign() * random.Uniform(1, 4));
            var series = Draws.Series(model, columns, effects, random);
            var options = Samples.Options(random, model, columns, n: 12);
            options = options.Penalty is { Normal: > 100 } or { Episode: > 100 } ? options with { Penalty = null }
                : options;

            Work chunks = new() { FirstChunk = 16 }, whole = new();
            double objective = series.Detect(options, chunks).Objective;
            double expected = series.Detect(options, whole).Objective;
            Assert.True(Math.Abs(objective - expected) < 1e-5, $"seed {seed}: {objective}, not {expected}");
            split += chunks.Passes > whole.Passes + 1 ? 1 : 0;
        }

        Assert.True(split > 0, "No series was cut into chunks.");
    }

    /// <summary>Bursts of about a wall's strength, some of them inside faint episodes that must stay whole.</summary>
    [Theory, InlineData(Model.Mean, 100), InlineData(Model.Poisson, 20), InlineData(Model.Binomial, 10)]
    [InlineData(Model.Exponential, 20)]
    public void Walls_leave_the_optimum_as_it_is(Model model, int cases)
    {
        int saved = 0;
        for (int seed = 0; seed < Cases(cases); seed++)
        {
            var random = new SeededRandom(seed);
            double[] effects = new double[random.Integer(4000, 9000)];
            int first = random.Integer(0, effects.Length - 1), gap = random.Integer(100, 3000);
            effects.AsSpan(first, random.Integer(0, effects.Length - first)).Fill(random.Uniform(-0.3, 0.3));
            for (int at = random.Integer(0, 40), length; at < effects.Length; at += length + random.Integer(0, gap))
            {
                length = Math.Min(effects.Length - at, random.Integer(4, 70));
                effects.AsSpan(at, length).Fill((seed % 3 == 0 ? random.Sign() : 1) * random.Uniform(0.8, 3));
            }

            var series = Draws.Series(model, 1, effects, random);
            var options = seed % 2 == 0 ? Draws.Known(model) : Samples.Options(random, model, 1, effects.Length);
            Work walls = new() { FirstChunk = 64 }, plain = new();
            double objective = series.Detect(options, walls).Objective;
            double expected = series.Detect(options with { Search = SearchMethod.Pruned }).Objective;
            Assert.True(Math.Abs(objective - expected) < 1e-5, $"seed {seed}: {objective}, not {expected}");
            series.Detect(options, plain);
            saved += walls.Evaluations < 0.8 * plain.Evaluations ? 1 : 0;
        }

        Assert.True(saved > 0, "No series was cut at walls.");
    }

    /// <summary>No part between two bursts gains a penalty, and they are too weak to be cut out.</summary>
    [Fact]
    public void Bursts_that_stay_inside_a_faint_episode_are_no_walls()
    {
        double[] values = [.. Enumerable.Range(0, 60_000).Select(row =>
            row is < 10_000 or >= 50_000 ? 0 : row % 2000 is >= 1002 and < 1022 ? 1.43 : 0.075)];
        var options = Draws.Known(Model.Mean) with { Penalty = Penalty.Of(10, 20), AllowAdjacent = false };
        var spans = new Series(values).Detect(options, new() { FirstChunk = 64 }).Spans();
        Assert.Equal(values.Detect(options).Spans(), spans);
        Assert.Contains(spans, span => span.End - span.Start > 30_000);
    }

    [Theory, InlineData(Model.Mean), InlineData(Model.Poisson)]
    public void A_long_series_has_the_pruned_optimum_and_the_same_segments_on_any_number_of_threads(Model model)
    {
        var (series, options) = (Designs.Series("dense", 150_000, model), Draws.Known(model));
        var one = series.Detect(options);
        Assert.Equal(series.Detect(options with { Search = SearchMethod.Pruned }).Objective, one.Objective, 1e-6);
        var many = series.Detect(options with { MaxThreads = 4 });
        Assert.Equal(one.Spans(), many.Spans());
        Assert.Equal(one.Objective, many.Objective);
    }

    /// <summary>Enough starts tie for the search to stop following them.</summary>
    [Theory, InlineData(Model.Mean, null), InlineData(Model.Mean, 2600), InlineData(Model.MeanHetero, 2600)]
    public void Thousands_of_exact_ties_leave_the_optimum_as_it_is(Model model, int? longest)
    {
        var series =
            new Series(Enumerable.Range(0, 7000).Select(i => i is < 300 or > 6800 ? 0.3 * (i % 3) : 1).ToArray());
        var options =
            Draws.Known(model) with { MaxLength = longest, Penalty = longest is null ? Penalty.Of(0, 0) : null };
        double full = series.Detect(options with { Search = SearchMethod.Full }).Objective;
        Assert.Equal(full, series.Detect(options).Objective, 1e-5);
    }
}

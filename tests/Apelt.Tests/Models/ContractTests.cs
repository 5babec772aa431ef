using Apelt.Models;
using Apelt.Options;
using Apelt.Search;
using Apelt.Simulation;

namespace Apelt.Tests.Models;

/// <summary>What every model in the registry must do.</summary>
public class ContractTests
{
    [Theory, MemberData(nameof(Samples.Models), MemberType = typeof(Samples))]
    public void The_optimum_is_that_of_the_definition(Model model, int columns)
    {
        int shortest = ModelInfo.Of(model).FreeVariances > 0 ? columns + 4 : 1;
        for (int seed = 0; seed < (model == Model.Beta ? 12 : 40); seed++)
        {
            var random = new SeededRandom(seed);
            int n = random.Integer(10, model == Model.Beta ? 24 : 40);
            double[] effects = [.. Samples.Effects(random, n).Select(effect => effect / 2)];
            double[][] values = [.. Enumerable.Range(0, columns).Select(_ => Draws.Values(model, effects, random))];
            var series = Draws.Of(model, values, seed % 3 == 0 ? Draws.Each(n, () => random.Uniform(0.2, 3)) : null);
            var options = Samples.Options(random, model, columns, n, shortest);

            var detection = series.Detect(options);
            var reference = new Reference(series, options);
            Assert.Equal(
                reference.Optimum(detection.NormalPenalty, detection.EpisodePenalty), detection.Objective, 1e-5);
            foreach (var episode in detection.Episodes)
            {
                double gain =
                    reference.Cost(episode.Start, episode.End, false)
                    - reference.Cost(episode.Start, episode.End, true);
                Assert.Equal(gain, episode.Evidence, 1e-5);
            }
        }
    }

    [Theory, MemberData(nameof(Samples.Models), MemberType = typeof(Samples))]
    public void Splitting_a_segment_never_raises_its_cost(Model model, int columns)
    {
        var random = new SeededRandom(5);
        var series = Draws.Series(model, columns, Samples.Effects(random, 200), random);
        var plan = new Plan(series.Detect(Draws.Known(model)).Settings, columns);
        var costs = plan.Info.Bind(plan.Read(series)).Costs(plan.KnownState, Allowed.Any);
        for (int trial = 0; trial < 2000; trial++)
        {
            int start = random.Integer(0, 150), middle = start + random.Integer(1, 20),
                end = middle + random.Integer(1, 20);
            bool state = trial % 2 == 0;
            Assert.True(
                costs.Of(new(start, end, state))
                    >= costs.Of(new(start, middle, state)) + costs.Of(new(middle, end, state)) - 1e-6);
        }
    }

    [Theory, MemberData(nameof(Samples.Models), MemberType = typeof(Samples))]
    public void The_defaults_find_a_clear_episode_and_their_settings_repeat_it(Model model, int columns)
    {
        double[] effects = new double[1000];
        effects.AsSpan(400, 100).Fill(2);
        var series = Draws.Series(model, columns, effects, new(3));

        var detection = series.Detect(new() { Model = model });
        var episode = Assert.Single(detection.Episodes);
        Assert.InRange(episode.Start, 392, 408);
        Assert.InRange(episode.End, 492, 508);
        Assert.Equal(
            Draws.Baseline(model) ?? 0.5, detection.Baseline[0], 0.15 * Math.Max(1, detection.Baseline[0] / 3));

        var repeat = series.Detect(detection.Settings);
        Assert.Equal(detection.Spans(), repeat.Spans());
        Assert.Equal(detection.Objective, repeat.Objective);
    }

    [Theory, MemberData(nameof(Samples.Models), MemberType = typeof(Samples))]
    public void A_weight_of_two_fits_like_the_point_repeated(Model model, int columns)
    {
        var random = new SeededRandom(8);
        double[][] values = [.. Enumerable.Range(0, columns).Select(_ => Draws.Values(model, new double[60], random))];
        var options = Draws.Known(model) with { Classical = true, Penalty = Penalty.Of(0, 1e4) };

        var weighted = Draws
            .Of(model, values, [.. Enumerable.Range(0, 60).Select(i => i < 20 ? 2.0 : 1)])
            .Detect(options);
        var repeated = Draws
            .Of(model, [.. values.Select(column => column.Concat(column[..20]).ToArray())])
            .Detect(options);
        Assert.Equal(repeated.Objective, weighted.Objective, 1e-6);
        Assert.Equal(repeated.Segments[0].Levels[0], weighted.Segments[0].Levels[0], 1e-7);
    }

    [Theory, InlineData(Model.MeanVariance), InlineData(Model.MeanHetero), InlineData(Model.Variance)]
    public void A_precision_divides_its_points_variance(Model model)
    {
        var random = new SeededRandom(8);
        double[] weights = Draws.Each(300, () => random.Uniform(0.2, 9));
        double[] values =
            [.. weights.Select((w, i) => random.Normal() * (i is >= 100 and < 160 ? 4 : 1) / Math.Sqrt(w))];
        var detection = Draws.Of(model, [values], weights)
            .Detect(Draws.Known(model) with { WeightsArePrecisions = true });
        double byFits = detection.Segments.Sum(segment =>
        {
            double mean = segment.Parameters["mean"][0], variance = Math.Pow(segment.Parameters["sd"][0], 2);
            return Enumerable.Range(segment.Start, segment.Count).Sum(i =>
                    Math.Log(2 * Math.PI * variance / weights[i])
                        + (weights[i] * Math.Pow(values[i] - mean, 2) / variance))
                + (segment.IsEpisode ? detection.EpisodePenalty : detection.NormalPenalty);
        });
        Assert.True(detection.Segments.Count >= 3);
        Assert.Equal(byFits, detection.Objective, 1e-6);
    }

    [Theory, MemberData(nameof(Samples.Models), MemberType = typeof(Samples))]
    public void Ten_times_the_points_cost_about_ten_times_the_work(Model model, int columns)
    {
        Func<int, SimulatedSeries>[] designs =
            [n => Scenarios.Quiet(n, 1), n => Scenarios.Sparse(n, 1), n => Scenarios.Dense(n, 1)];
        foreach (var design in designs)
        {
            double Work(int n) =>
                Draws.Series(model, columns, design(n).Means(), new(2)).WorkPerPoint(Draws.Known(model));
            double small = Work(5_000), large = Work(50_000);
            Assert.True(large < 250 && large < 1.5 * small + 1, $"{small:F1} and {large:F1} evaluations a point");
        }
    }

    [Theory, MemberData(nameof(Samples.Models), MemberType = typeof(Samples))]
    public void Constant_values_have_finite_costs_or_a_clear_error(Model model, int columns)
    {
        foreach (double value in ModelInfo.Of(model).TakesPValues ? [0.5] : new[] { 0.0, 3 })
        {
            foreach (var preset in new[] { Preset.Robust, Preset.Paper })
            {
                var series = Draws.Of(
                    model, [.. Enumerable.Range(0, columns).Select(_ => Draws.Each(200, () => value))]);
                var options = new DetectionOptions { Model = model, Preset = preset };
                if (columns > 1)
                {
                    Assert.Contains("constant", Assert.Throws<SeriesException>(() => series.Detect(options)).Reason);
                    continue;
                }

                var detection = series.Detect(options);
                Assert.True(double.IsFinite(detection.Objective));
                Assert.True(detection.Episodes.Count == 0, $"{value} under {preset}");
                Assert.True(detection.Warns(WarningKind.Constant));
            }
        }
    }
}

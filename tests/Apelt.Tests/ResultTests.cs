using Apelt.Simulation;

namespace Apelt.Tests;

/// <summary>What holds for any result, over small and awkward series under every preset.</summary>
public class ResultTests
{
    [Theory, MemberData(nameof(Samples.Models), MemberType = typeof(Samples))]
    public void A_result_tiles_the_rows_and_its_settings_and_its_fit_repeat_it(Model model, int columns)
    {
        int refused = 0;
        for (int seed = 0; seed < 300; seed++)
        {
            var random = new SeededRandom(seed);
            var series = Awkward(model, columns, random);
            var options = Samples.Options(random, model, columns, series.Length);
            options = (seed % 2 == 0 ? options : new() { Model = model }) with
            {
                Preset = (Preset)(seed % 3),
                Baseline =
                    Draws.Baseline(model) is not null && columns == 1 && seed % 10 == 1 ? Baseline.Profile : null,
                Sigma = null,
            };

            Detection detection;
            try
            {
                detection = series.Detect(options);
            }
            catch (SeriesException e) when (IsFair(e, series, options))
            {
                refused++;
                continue;
            }

            Check(series, options, detection, $"seed {seed}");
        }

        Assert.InRange(refused, 0, columns == 1 ? 30 : 60);
    }

    [Theory, MemberData(nameof(Samples.Models), MemberType = typeof(Samples))]
    public void They_do_so_with_seasons_drift_and_rough_noise(Model model, int columns)
    {
        for (int seed = 0; seed < (model == Model.Beta ? 6 : 18); seed++)
        {
            var random = new SeededRandom(seed);
            int n = random.Integer(300, 900);
            double[] level = Wanderings.Draw(Wanderings.Kinds[seed % 6], n, random), steps = Samples.Effects(random, n);
            double[] effects =
                [.. level.Select((x, i) => (x / 15) + steps[i] + (seed % 4 == 1 ? double.SinPi(i / 12.0) : 0))];
            var drawn = Draws.Series(model, columns, effects, random);
            var series = new Series(drawn.Columns)
            {
                Trials = drawn.Trials,
                Times = seed % 2 == 1 ? effects.Select((_, i) => 1.7e9 + (3600 * i)).ToArray() : [],
            };
            var options = new DetectionOptions { Model = model, Preset = (Preset)(seed % 5 % 3) };
            Check(series, options, series.Detect(options), $"seed {seed}");
        }
    }

    /// <summary>
    /// A series may be refused only for having next to no values, a shift that cannot be, or joint columns that
    /// do not vary.
    /// </summary>
    private static bool IsFair(SeriesException e, Series series, DetectionOptions options)
    {
        double[] values = [.. series.Columns[0].ToArray()
            .Where((x, row) => !double.IsNaN(x) && (series.Weights.IsEmpty || series.Weights.Span[row] > 0))];
        if (e.Reason.Contains("that far from the baseline"))
            return options is { MinShift: > 0, Direction: not Direction.Both };
        return e.Reason.Contains("too few")
            ? values.Length < Math.Max(12, Math.Max(options.MinLength ?? 0, options.MinNormalLength ?? 0))
            : series.Columns.Count > 1 && (values.Length < 12 || 2 * values.Distinct().Count() <= values.Length);
    }

    private static void Check(Series series, DetectionOptions options, Detection detection, string label)
    {
        var segments = detection.Segments;
        Assert.Equal([0, .. segments.Select(s => s.End)], [.. segments.Select(s => s.Start), series.Length]);
        Assert.Equal(detection.Count, segments.Sum(s => s.Count));
        var numbers = segments.SelectMany(s =>
            s.Parameters.Values.SelectMany(v => v).Append(s.Evidence).Append(s.Shift)
        );
        Assert.True(numbers.Append(detection.Objective).All(double.IsFinite), label);
        Assert.All(detection.Episodes, e => Assert.True(e.StartInterval!.Value.Start <= e.Start, label));
        Assert.All(detection.Episodes, e => Assert.True(e.EndInterval!.Value.End >= e.End, label));

        var repeated = series.Detect(detection.Settings);
        Assert.Equal(Fields.Of(detection, series, Fields.OfLearning), Fields.Of(repeated, series, Fields.OfLearning));
        var fit = Detector.Learn(series, options, null, TestContext.Current.CancellationToken);
        Assert.Equal(Fields.Of(detection, series), Fields.Of(series.Detect(new() { Fit = fit }), series));
        Assert.Equal(Fields.Of(detection, series), Fields.Of(series.Detect(new() { Fit = fit.Stored() }), series));
    }

    private static Series Awkward(Model model, int columns, SeededRandom random)
    {
        int n = random.Integer(3, random.Sign() > 0 ? 30 : 300);
        double[] effects = Samples.Effects(random, n);
        double[][] values = [.. Enumerable.Range(0, columns).Select(_ => Draws.Values(model, effects, random))];
        double wild =
            Apelt.Models.ModelInfo.Of(model).Domain.High == 1 ? 0
            : model == Model.Binomial ? 20
            : 500;
        for (int fault = random.Integer(0, 4); fault > 0; fault--)
        {
            int at = random.Integer(0, n - 1), length = random.Integer(1, random.Sign() > 0 ? 2 : n);
            double[] fills = [double.NaN, wild, values[0][at], 0];
            values[0].AsSpan(at, Math.Min(length, n - at)).Fill(fills[random.Integer(0, 3)]);
        }

        int[] groups = [0, .. Enumerable.Range(0, random.Integer(0, 3)).Select(_ => random.Integer(0, n)).Order()];
        return Draws.Of(
            model, values, random.Uniform() < 0.2 ? Draws.Each(n, () => random.Integer(0, 9)) : null, groups);
    }
}

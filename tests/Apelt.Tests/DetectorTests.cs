namespace Apelt.Tests;

public class DetectorTests
{
    public static TheoryData<string, Func<DetectionOptions>> WrongOptions =>
        new()
        {
            {
                "MaxLength",
                () =>
                    new() { MinLength = 5, MaxLength = 4 }
            },
            {
                "MinLength",
                () =>
                    new() { MinLength = 0 }
            },
            {
                "MinShift",
                () =>
                    new() { MinShift = double.NaN }
            },
            {
                "Sigma",
                () =>
                    new() { Model = Model.Poisson, Sigma = 1 }
            },
            {
                "Baseline",
                () =>
                    new() { Model = Model.Binomial, Baseline = 1 }
            },
            {
                "Baseline",
                () =>
                    new() { Model = Model.PValue, Baseline = Baseline.Profile }
            },
            {
                "Direction",
                () =>
                    new() { Classical = true, Direction = Direction.Up }
            },
            {
                "Period",
                () =>
                    new() { Period = Period.Of(TimeSpan.FromDays(1)) }
            },
            {
                "Model",
                () =>
                    new() { Model = (Model)99 }
            },
        };

    [Fact]
    public void A_span_gives_the_same_result_as_a_series()
    {
        double[] values = Samples.Standard();
        var detection = Detector.Detect(values, cancellationToken: TestContext.Current.CancellationToken);
        Assert.Equal(values.Detect().Objective, detection.Objective);
        Assert.Equal(values[200..240].Average() - detection.Baseline[0], detection.Episodes[0].Shift, 12);
        Assert.Equal(Samples.Standard(), values);
    }

    [Theory, MemberData(nameof(WrongOptions), DisableDiscoveryEnumeration = true)]
    public void A_wrong_option_is_named(string name, Func<DetectionOptions> options) =>
        Assert.Equal(name, Assert.Throws<ArgumentException>(() => Samples.Standard().Detect(options())).ParamName);

    [Fact]
    public void Transforms_work_within_groups()
    {
        double[] steps = Samples.Standard(), prices = new double[500];
        for (int i = 0; i < 500; i++)
            prices[i] = i is 0 or 400 ? 50 : prices[i - 1] * Math.Exp(steps[i] / 100);
        var detection = new Series(prices) { GroupStarts = [0, 400] }.Detect(new() { Transform = Transform.LogReturn });
        Assert.Equal([(200, 240)], detection.Spans());
        Assert.Equal(498, detection.Count);
        Assert.Equal(steps[200..240].Average() / 100, detection.Episodes[0].Levels[0], 12);
    }

    [Fact]
    public void Threads_change_nothing()
    {
        var series = new Series(Designs.Series("dense", 120_000).Columns) { GroupStarts = [0, 30_000, 31_000, 90_000] };
        var options = new DetectionOptions { Baseline = Baseline.Profile };
        var alone = series.Detect(options with { MaxThreads = 1 });
        Parallel.For(0, 3, _ =>
        {
            var shared = series.Detect(options with { MaxThreads = 4 });
            Assert.Equal((alone.Objective, alone.Solves), (shared.Objective, shared.Solves));
            Assert.Equal(alone.Spans(), shared.Spans());
        });
    }

    [Fact]
    public void Threads_change_no_digit_of_what_is_learned()
    {
        var minutes = Designs.Minutes(140_000, moves: true);
        var series = new Series(minutes.Columns[0])
        {
            Times = minutes.Times,
            Covariates = [new("load", Designs.Series("quiet", minutes.Length).Columns[0])],
        };
        var (alone, shared) = (series.Detect(new() { MaxThreads = 1 }), series.Detect(new() { MaxThreads = 4 }));
        Assert.Equal([30_000, 80_000, 130_000], alone.Episodes.Select(episode => episode.Start));
        Assert.Equal(alone.Objective, shared.Objective);
        Assert.Equal(alone.Episodes.Select(one => one.Score), shared.Episodes.Select(one => one.Score));
        Assert.Equal(alone.Rows(series).Expected[0].ToArray(), shared.Rows(series).Expected[0].ToArray());
    }

    [Theory, InlineData("ramp", Model.Mean), InlineData("ramp", Model.MeanVariance), InlineData("sine", Model.Variance)]
    public void The_rounding_of_a_curve_with_no_noise_is_not_searched(string design, Model model)
    {
        var series = Designs.Series(design, 20_000, model);
        var detection = series.Detect(new() { Model = model });
        var searched =
            detection.Curve.Flatten(new([series.Columns[0]], default, default, [0, 20_000], null), detection.Plan.Info);
        Assert.Single(searched.Columns[0].ToArray().Distinct());
        Assert.Empty(detection.Episodes);
    }

    [Fact]
    public void Progress_rises_to_one()
    {
        var shares = new List<double>();
        Detector.Detect(
            Designs.Series("dense", 50_000), null, new Relay(shares.Add), TestContext.Current.CancellationToken);
        Assert.InRange(shares.Count, 10, 501);
        Assert.Equal(shares.Order(), shares);
        Assert.Equal(1, shares[^1]);
    }

    [Theory, InlineData(SearchMethod.Auto), InlineData(SearchMethod.Full)]
    public void Cancelling_stops_the_search(SearchMethod search)
    {
        using var source = new CancellationTokenSource();
        var shares = new List<double>();
        var progress = new Relay(share =>
        {
            shares.Add(share);
            source.Cancel();
        });
        Assert.Throws<OperationCanceledException>(() =>
            Detector.Detect(Designs.Series("dense", 200_000), new() { Search = search }, progress, source.Token)
        );
        Assert.InRange(Assert.Single(shares), 0, 0.01);
    }

    private sealed class Relay(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}

using Apelt.Simulation;
using static Apelt.Tests.Planted;

namespace Apelt.Tests.Results;

/// <summary>Bands, forecasts, the rows' scores, the excess and the dial.</summary>
public class AnswerTests
{
    [Fact]
    public void The_band_holds_the_normal_rows_and_the_scores_rank_the_others_first()
    {
        var all = Mixture.First(40).ConvertAll(one => Answers.OfRows(one.Series, one.Planted));
        Assert.InRange(all.Count(one => one.Held is >= 0.92 and <= 0.98), 36, 40);
        Assert.InRange(all.Select(one => one.Area).Where(double.IsFinite).Average(), 0.97, 1);
    }

    [Fact]
    public void The_summary_of_flat_counts_states_their_rate()
    {
        var counts = new Series(Enumerable.Range(0, 300).Select(row => 3.0 + (row * row % 3)).ToArray());
        var found = counts.Detect(new() { Model = Model.Poisson, Period = Period.None });
        Assert.StartsWith("The normal value was 3.6", Apelt.Results.PlainSummary.Of(found).First());
    }

    [Theory, InlineData(false), InlineData(true)]
    public void Rows_without_a_value_get_a_forecast(bool isUnderFit)
    {
        static double Normal(int row) => 50 + (0.01 * row) + (5 * Math.Sin(Math.Tau * row / 24));
        var all = new Planted(Scenarios.Quiet(1200, 1).Values)
            .With((row, z) => row is >= 1100 or (>= 1020 and < 1030) ? double.NaN : z + Normal(row)).Every(Hour).Series;
        Series Part(Range rows) => new(all.Columns[0][rows]) { Times = all.Times[rows] };
        int first = isUnderFit ? 1000 : 0;
        var series = Part(first..);
        var band = series.Detect(isUnderFit ? new() { Fit = Part(..first).Detect().Fit.Stored() } : null)
            .Rows(series).Bands[0];
        Assert.All(Enumerable.Range(1000, 200), row =>
        {
            Assert.Equal(Normal(row), band.Expected.Span[row - first], 0.6);
            Assert.InRange(band.Upper.Span[row - first] - band.Lower.Span[row - first], 3.2, 4.8);
        });
    }

    [Fact]
    public void A_stored_fit_keeps_its_band_for_a_few_wild_rows()
    {
        var fit = Scenarios.Quiet(2000, 1).Values.Detect().Fit.Stored();
        var wild = new Series(new double[] { 30, -20, 40, 5, -35 });
        Assert.Equal(1.96, wild.Detect(new() { Fit = fit }).Rows(wild).Bands[0].Upper.Span[0], 0.2);
    }

    [Theory, InlineData(0), InlineData(0.7)]
    public void Intervals_hold_the_true_excess(double rho) =>
        Assert.InRange(Answers.ExcessHeld(250, 40, 5, rho, isSeasonal: false), 0.92, 0.985);

    [Fact]
    public void The_excess_of_counts_is_their_sum_less_the_expected()
    {
        var random = new SeededRandom(1);
        double Rate(int row) => (20 + (10 * Math.Sin(Math.Tau * row / 24))) * (row is >= 500 and < 540 ? 2 : 1);
        var series = new Planted([.. Enumerable.Range(0, 1200).Select(row => Draws.Poisson(Rate(row), random))])
            .Every(Hour).Series;
        var found = series.Detect(new() { Model = Model.Poisson });
        var (episode, rows) = (Assert.Single(found.Episodes), found.Rows(series));
        double sum = Enumerable.Range(episode.Start, episode.Count)
            .Sum(row => rows.Values[0].Span[row] - rows.Expected[0].Span[row]);
        Assert.Equal(sum, episode.Excess!.Value.Sum, 1e-6);
    }

    [Fact]
    public void A_lower_least_score_only_adds_findings_down_to_those_that_are_not_significant()
    {
        int added = 0;
        foreach (var series in Mixture.First(25).Select(one => one.Series))
        {
            var fit = series.Detect().Fit;
            HashSet<(int, int)> higher = [];
            foreach (double least in (double[])[1, 0.9, 0.5, 0.3, 0.05, 0])
            {
                var found = series.Detect(new() { Fit = fit, MinScore = least });
                HashSet<(int, int)> own =
                [
                    .. found.Spans(), .. found.Outliers.Select(one => (one.Index, -1)),
                    .. found.LevelShifts.Select(one => (one.Index, -2)),
                ];
                Assert.Superset(higher, own);
                Assert.All(found.Episodes, episode => Assert.InRange(episode.Score!.Value, least, 1));
                higher = own;
            }

            var usual = series.Detect();
            added += higher.Count - usual.Episodes.Count - usual.Outliers.Count - usual.LevelShifts.Count
                - usual.NearMisses.Count;
        }

        Assert.InRange(added, 25, int.MaxValue);
    }

    [Fact]
    public void A_share_is_one_of_the_normal_value_at_the_episode()
    {
        var series = new Planted(Scenarios.Quiet(3000, 1).Values)
            .With((row, z) => 20 + (0.1 * row) + z + (row % 2000 is >= 300 and < 330 ? 10 : 0)).Series;
        var options = DetectionOptions.Parse(new Dictionary<string, string> { ["min-shift"] = "7%" });
        Assert.Equal([(300, 330), (2300, 2330)], series.Detect().Spans());
        Assert.Equal([(300, 330)], series.Detect(options).Spans());
        Assert.Equal([(300, 330)], series.Detect(options with { Fit = series.Detect().Fit }).Spans());
        Assert.Contains("7%", series.Detect(options).Settings.ToArguments());
    }

    [Fact]
    public void An_evaluation_counts_events_and_rows()
    {
        double[] values =
            [.. Scenarios.Quiet(1000, 1).Values.Select((z, row) => z + (row % 400 is >= 100 and < 120 ? 9 : 0))];
        var evaluation = new Evaluation();
        bool[] labels = [.. values.Select((_, row) => row is (>= 110 and < 130) or (>= 500 and < 520) or 300 or 700)];
        evaluation.Add(values.Detect(Evaluation.WithAllCandidates(null)), labels);

        var usual = Assert.Single(evaluation.Scores, row => row.MinScore == 0.5);
        Assert.Equal(new(2 / 3.0, 2 / 4.0), usual.ByEvents);
        Assert.Equal((new Accuracy(30 / 60.0, 30 / 42.0), 0.06), (usual.ByRows, usual.Flagged));
        Assert.Null(evaluation.Recommended);
        Assert.Contains("too few", evaluation.Advice);
    }

    [Theory]
    [InlineData(Aggregate.Count, 2, 0, 1), InlineData(Aggregate.Sum, 4, 0, 5)]
    [InlineData(Aggregate.Mean, 2, double.NaN, 5), InlineData(Aggregate.Max, 3, double.NaN, 5)]
    public void An_empty_bucket_is_zero_or_missing(Aggregate aggregate, double first, double empty, double last)
    {
        var buckets = new Buckets(TimeSpan.FromMinutes(1), 70, 185);
        Assert.Equal([60, 120, 180], buckets.Times.ToArray());
        Assert.Equal([first, empty, last], buckets.Of(aggregate, [185, 70, 119, 100], [5, 3, 1, double.NaN]));
    }
}

using Apelt.Simulation;

namespace Apelt.Tests.Results;

public class NormalTermTests
{
    private const int Rows = 24 * 28;
    private const double Hour = 3600, Start = 19_723 * 24 * Hour;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_terms_are_the_planted_ones_and_make_up_the_expected_value(bool isStored)
    {
        static double Season(int row) => 10 * Math.Sin(row * Math.Tau / 24);
        static double Price(int row) => new Random(row * row).Next(11);
        static double Sale(int row) => row / 24 % 9 == 4 ? 20 : 0;
        static double[] Each(int first, Func<int, double> of) => [.. Enumerable.Range(first, Rows).Select(of)];
        static Series From(int first)
        {
            double[] noise = [.. Scenarios.Quiet(Rows, first + 1).Values];
            return new(Each(first, row => 100 + Season(row) - Price(row) + Sale(row) + noise[row - first] / 4))
            {
                Times = Each(first, row => Start + row * Hour),
                Covariates = [new("price", Each(first, Price))],
                Events = [.. Enumerable.Range(0, 7).Select(i => Start + (4 + 9 * i) * 24 * Hour)
                    .Select(time => new KnownEvent("sale", time, time + 24 * Hour))],
            };
        }

        var ct = TestContext.Current.CancellationToken;
        int first = isStored ? Rows + 5 : 0;
        var (series, learned) = (From(first), Detector.Detect(From(0), null, null, ct));
        var found = isStored ? Detector.Detect(series, new() { Fit = learned.Fit }, null, ct) : learned;
        var rows = found.Rows(series);

        Assert.Equal(["effect of 'price'", "events", "level", "season (day)"], rows.Terms.Select(t => t.Name).Order());
        Assert.All(Enumerable.Range(0, Rows), row => Assert.Equal(
            rows.Bands[0].Expected.Span[row], rows.Terms.Sum(term => term.Values.Span[row]), 1e-9));
        Check("level", _ => 0);
        Check("season (day)", Season);
        Check("effect of 'price'", row => -Price(row));
        Check("events", Sale);

        // A constant may pass from one term to another.
        void Check(string name, Func<int, double> truth)
        {
            double[] errors = [.. rows.Terms.Single(term => term.Name == name).Values.ToArray()
                .Zip(Each(first, truth), (learnt, planted) => learnt - planted)];
            Assert.InRange(errors.Max() - errors.Min(), 0, 1.5);
        }
    }
}

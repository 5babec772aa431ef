using Apelt.Simulation;

namespace Apelt.Tests.Genome;

public class WholeCopyTests
{
    private static readonly (int Start, int Major, int Minor)[] Changes =
        [(500, 1, 0), (1500, 2, 1), (2500, 2, 0), (3500, 3, 1)];

    [Theory, InlineData(1, 1), InlineData(0.7, 2), InlineData(0.45, 3)]
    public void Copies_and_purity_are_found(double purity, int seed)
    {
        var detection = Tumour(purity, seed).Detect(Sketch.Cnv);

        Assert.Equal(purity, detection.Purity!.Value, 0.06);
        Assert.Equal(
            Changes.Select(change => (change.Start, change.Major + change.Minor, change.Minor)),
            detection.Episodes.Select(e => ((e.Start + 50) / 100 * 100, e.Copies ?? -1, e.MinorCopies ?? -1)));
        Assert.Equal([Change.Loss, Change.Gain, Change.Loh, Change.Gain], detection.Episodes.Select(e => e.Change));
    }

    [Theory, InlineData(4), InlineData(5), InlineData(6)]
    public void The_search_of_both_signals_is_that_of_the_full_recursion(int seed)
    {
        var series = Tumour(0.3, seed, 2000);
        var (fast, full) = (series.Detect(Sketch.Cnv), series.Detect(Sketch.Cnv with { Search = SearchMethod.Full }));

        Assert.NotEmpty(fast.Episodes);
        Assert.Equal(full.Episodes.Select(e => (e.Start, e.End)), fast.Episodes.Select(e => (e.Start, e.End)));
    }

    [Fact]
    public void Fractions_add_no_false_alarms() => Assert.InRange(
        Enumerable.Range(0, 100).Count(seed => Tumour(0, seed, 2000).Detect(Sketch.Cnv).Episodes.Count > 0), 0, 7);

    [Fact]
    public void A_lone_gain_does_not_tell_the_purity()
    {
        var detection = Tumour(0.6, 1, 2400, Changes[1..2]).Detect(Sketch.Cnv);

        Assert.Single(detection.Episodes);
        Assert.Equal(
            3, Tumour(0.6, 1, 2400, Changes[1..2]).Detect(Sketch.Cnv with { Purity = 0.6 }).Episodes[0].Copies);
        Assert.Contains(detection.Warnings, warning => warning.Kind == WarningKind.Purity);
    }

    [Fact]
    public void A_germline_has_copies_without_fractions()
    {
        var sketch = new Sketch(1).Autosomes().Add("chr4", 300, i => i < 50 ? -1 : i >= 250 ? 0.58 : 0);

        Assert.Equal([1, 3], sketch.Detect(Sketch.Cnv with { Purity = 1 }).Episodes.Select(e => e.Copies));
        Assert.All(sketch.Detect().Episodes, episode => Assert.Null(episode.Copies));
    }

    /// <summary>Changes of 300 probes, of which every third is heterozygous.</summary>
    private static Series Tumour(
        double purity, int seed, int probes = 4500, (int Start, int Major, int Minor)[]? changes = null)
    {
        var random = new SeededRandom(seed);
        double[] ratios = new double[probes], fractions = new double[probes];
        for (int i = 0; i < probes; i++)
        {
            var (_, major, minor) =
                (changes ?? Changes).FirstOrDefault(
                    c => i >= c.Start && i < c.Start + 300, (Start: 0, Major: 1, Minor: 1));
            double a = 1 + (purity * (major - 1)), b = 1 + (purity * (minor - 1));
            ratios[i] = Math.Log2((a + b) / 2) + (0.15 * random.Normal());
            double fraction = ((i % 2 == 0 ? a : b) / (a + b)) + (0.04 * random.Normal());
            fractions[i] = i % 3 == 0 ? Math.Clamp(fraction, 0, 1) : double.NaN;
        }

        return new(ratios) { AlleleFractions = fractions };
    }
}

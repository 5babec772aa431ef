using Apelt.Simulation;

namespace Apelt.Tests.Genome;

public class PanelTests
{
    private const int Bins = 4000;

    private static readonly double[] Gc = Draw(1, random => random.Uniform(0.3, 0.7));
    private static readonly double[] Capture = Draw(2, random => 200 * Math.Exp(0.7 * random.Normal()));

    [Theory, InlineData(1), InlineData(3), InlineData(12)]
    public void A_deletion_shows_as_a_log_ratio_whatever_the_capture_and_the_bias(int normals) =>
        Sketch.Expect(Panel(normals).Compare(Tumour()).Detect(Sketch.Cnv), 1, (1000, 1030, -1));

    [Fact]
    public void A_sample_is_left_out_of_its_own_panel()
    {
        var tumour = Tumour();
        var with = PanelOfNormals.Of(
            new([tumour.Columns[0], Reads(1), Reads(2)]) { ColumnNames = ["tumour", "a", "b"] });

        Assert.Equal(
            Panel(2).Compare(tumour).Columns[0].ToArray(),
            with.Compare(tumour).Columns[0].ToArray(),
            (a, b) => a.Equals(b) || Math.Abs(a - b) < 1e-6);
        Assert.Contains("only 2", with.WarningFor("tumour"), StringComparison.Ordinal);
        Assert.Null(with.WarningFor("another"));
    }

    [Fact]
    public void One_normal_with_a_variant_does_not_give_it_to_the_samples()
    {
        double[][] normals = [.. Enumerable.Range(1, 6).Select(seed => Reads(seed))];
        for (int i = 2000; i < 2100; i++)
            normals[0][i] *= 8;
        var panel = PanelOfNormals.Of(new([.. normals.Select(reads => (ReadOnlyMemory<double>)reads)]));

        Sketch.Expect(panel.Compare(Tumour()).Detect(Sketch.Cnv), 1, (1000, 1030, -1));
    }

    [Fact]
    public void Other_bins_and_a_failed_assay_are_named()
    {
        static string Refusal(double[] reads) =>
            Assert.Throws<SeriesException>(() => Panel(3).Compare(new(reads))).Message;

        Assert.Contains("other bins", Refusal(Reads(9)[1..]), StringComparison.Ordinal);
        Assert.Contains("the assay failed", Refusal(new double[Bins]), StringComparison.Ordinal);
    }

    private static PanelOfNormals Panel(int count) =>
        PanelOfNormals.Of(new([.. Enumerable.Range(1, count).Select(seed => (ReadOnlyMemory<double>)Reads(seed))]));

    private static Series Tumour() => new(Reads(99, bias: 3, lost: 30))
    {
        ColumnNames = ["tumour"],
        Covariates = [new("gc", Gc)],
    };

    private static double[] Reads(int seed, double bias = 0, int lost = 0)
    {
        var random = new SeededRandom(100 + seed);
        return
        [
            .. Capture
                .Select((usual, i) => usual * Math.Exp(bias * (Gc[i] - 0.5)) * (i >= 1000 && i < 1000 + lost ? 0.5 : 1))
                .Select(mean => Math.Max(0, Math.Round(mean + (Math.Sqrt(mean) * random.Normal())))),
        ];
    }

    private static double[] Draw(int seed, Func<SeededRandom, double> one)
    {
        var random = new SeededRandom(seed);
        return [.. Enumerable.Range(0, Bins).Select(_ => one(random))];
    }
}

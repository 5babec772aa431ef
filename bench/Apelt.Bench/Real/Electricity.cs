using Apelt.Simulation;
using Apelt.Tables.Files;

namespace Apelt.Bench;

/// <summary>Hourly demand, which the weather and holidays explain, with faults planted in it.</summary>
/// <param name="Series">The demand with its faults.</param>
/// <param name="Faults">Their rows.</param>
internal sealed record Electricity(Series Series, List<RowRange> Faults)
{
    private const int Planted = 20, Shortest = 8, Longest = 48;

    // A fault scales the demand up or down by about five times the error of a good regression.
    private const double Factor = 1.25;

    /// <param name="folder">The folder that holds the file.</param>
    /// <param name="seed">Draws the faults.</param>
    public static Electricity Read(string folder, long seed = 1)
    {
        string file = Path.Combine(folder, "electricity.csv.gz");
        Series Column(string name) => SeriesReader.Read(file, new() { Columns = [name] }, default)[0].Series;
        var (demand, random) = (Column("value"), new SeededRandom(seed));
        double[] values = demand.Columns[0].ToArray();
        List<RowRange> faults = [];
        for (int k = 0; k < Planted; k++)
        {
            int start = (int)(values.Length * (k + random.Uniform(0.2, 0.7)) / Planted);
            faults.Add(new(start, start + random.Integer(Shortest, Longest)));
            double factor = Math.Pow(Factor, random.Sign());
            foreach (ref double value in values.AsSpan(start..faults[^1].End))
                value *= factor;
        }

        Covariate Explaining(string name) => new(name, Column(name).Columns[0]);
        Covariate[] covariates = [Explaining("temperature"), Explaining("holiday")];
        return new(new(values) { Times = demand.Times, Covariates = covariates }, faults);
    }

    /// <summary>
    /// The same with its times in UTC, as a server would log them, so that daylight saving must be guessed.
    /// </summary>
    public Electricity InUtc() => this with
    {
        Series = new(Series.Columns)
        {
            Times = Enumerable.Range(0, Series.Length).Select(row => Series.Times.Span[0] + (3600.0 * (row - 11)))
                .ToArray(),
            Covariates = Series.Covariates,
        },
    };

    /// <summary>
    /// The faults that an episode not far longer touches; the other episodes, of which some are real events; and the
    /// median relative error of the expected values.
    /// </summary>
    public (int Found, int Of, int Other, double Error) Score(DetectionOptions options)
    {
        var detection = Detector.Detect(Series, options);
        static bool Hits(Segment episode, RowRange fault) => episode.Start < fault.End && episode.End > fault.Start
            && episode.End - episode.Start <= 24 + (3 * (fault.End - fault.Start));
        double[] errors = [.. detection.Rows(Series).Expected[0].ToArray()
            .Zip(Series.Columns[0].ToArray(), (expected, value) => Math.Abs((expected / value) - 1)).Order()];
        return (
            Faults.Count(fault => detection.Episodes.Any(episode => Hits(episode, fault))),
            Faults.Count,
            detection.Episodes.Count(episode => !Faults.Exists(fault => Hits(episode, fault))),
            errors[errors.Length / 2]);
    }
}

using System.Globalization;
using Apelt.Tables.Files;

namespace Apelt.Bench;

/// <summary>A server with many metrics: rows to learn from, and later ones whose incidents people labelled.</summary>
/// <param name="Past">The rows to learn from.</param>
/// <param name="Later">The others.</param>
/// <param name="Faults">Their incidents, each with the columns that were blamed.</param>
internal sealed record Machine(Series Past, Incidents Later, List<(RowRange Rows, string[] Columns)> Faults)
{
    public static readonly string[] Families = ["asd", "smd"];

    public static List<Machine> Read(string folder, string family) =>
    [
        .. Directory.GetFiles(folder, $"{family}-*.csv.gz").Order(StringComparer.Ordinal).Select(file =>
        {
            var all = SeriesReader.Read(file, new() { Columns = ["m*", "label"], Joint = true }, default)[0].Series;
            double[] labels = all.Columns[^1].ToArray();
            int learned = labels.Count(double.IsNaN);
            Series Part(Range rows) => new(all.Columns.SkipLast(1).Select(column => column[rows]))
            {
                Times = all.Times[rows],
                ColumnNames = [.. all.ColumnNames.SkipLast(1)],
            };
            int Row(string cell) => int.Parse(cell, CultureInfo.InvariantCulture) - learned;
            var faults = File.ReadLines(Path.Combine(folder, "faults.csv")).Select(line => line.Split(','))
                .Where(cells => Path.GetFileName(file) == $"{cells[0]}.csv.gz")
                .Select(cells => (new RowRange(Row(cells[1]) - 1, Row(cells[2])), cells[3].Split('|')));
            return new Machine(Part(..learned), Incidents.Of(Part(learned..), labels[learned..]), [.. faults]);
        }),
    ];

    /// <summary>
    /// The incidents' score, the share of the blamed columns that episodes name, and that of the named which are
    /// blamed.
    /// </summary>
    public static (IncidentScore Incidents, double Named, double Blamed) Score(List<Machine> machines)
    {
        var all = Cores.Map(machines, machine =>
        {
            var fit = Detector.Learn(machine.Past, Sensors.Subsets);
            var found = Detector.Detect(machine.Later.Series, new() { Fit = fit, MaxThreads = 1 });
            var columns = machine.Faults.Select(fault => (Blamed: fault.Columns, Named: found.Episodes
                .Where(episode => episode.Start < fault.Rows.End && episode.End > fault.Rows.Start)
                .SelectMany(episode => episode.MovedColumns).Distinct().Select(
                    c => machine.Past.ColumnNames[c]).ToList()));
            return (Score: machine.Later.Score(found), Columns: columns.Where(fault => fault.Named.Count > 0).ToList());
        });
        var faults = all.SelectMany(machine => machine.Columns).ToList();
        double right = faults.Sum(fault => fault.Named.Intersect(fault.Blamed).Count());
        return (
            IncidentScore.Sum(all.Select(machine => machine.Score)),
            right / faults.Sum(fault => fault.Blamed.Length),
            right / faults.Sum(fault => fault.Named.Count));
    }
}

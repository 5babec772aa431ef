using Apelt.Tables.Results;
using static System.FormattableString;

namespace Apelt.Cli.Output;

/// <summary>The regions that recur in a cohort, as a table with BED's coordinates.</summary>
internal sealed class RecurrenceResults(Stream stream) : IResultWriter<Analysis>
{
    private readonly Recurrence _cohort = new();

    public void Write(Analysis result) => GenomeFormats.Spans(result, (series, detection) =>
    {
        _cohort.Add(series, detection);
        return [];
    });

    public void Finish()
    {
        using var text = Text.Writer(stream);
        text.WriteLine("chromosome\tstart\tend\tpeak_start\tpeak_end\tchange\tsamples\tfrequency\tp_value");
        foreach (var region in _cohort.Regions())
        {
            text.Write(Invariant($"{Text.Printable(region.Chromosome)}\t{region.Start}\t{region.End}\t"));
            text.Write(Invariant($"{region.PeakStart}\t{region.PeakEnd}\t"));
            text.Write(region.Change == Change.Gain ? "gain\t" : "loss\t");
            double frequency = (double)region.Samples / _cohort.Samples;
            text.WriteLine(Invariant($"{region.Samples}\t{frequency:G3}\t{region.PValue:G2}"));
        }
    }
}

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
        foreach (var (chromosome, start, end, peakStart, peakEnd, change, samples, chance) in _cohort.Regions())
        {
            text.WriteLine(Invariant($"{Text.Printable(chromosome)}\t{start}\t{end}\t{peakStart}\t{peakEnd}\t")
                + Invariant($"{(change == Change.Gain ? "gain" : "loss")}\t{samples}\t{(double)samples / _cohort.Samples:G3}\t{chance:G2}"));
        }
    }
}

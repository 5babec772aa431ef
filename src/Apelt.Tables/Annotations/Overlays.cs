using Apelt.Tables.Calendars;

namespace Apelt.Tables.Annotations;

/// <summary>The files of --exclude, --genes and --events, read once and laid over every series.</summary>
internal sealed class Overlays
{
    private readonly string? _excluded, _genes;
    private readonly Lazy<Regions> _regions;
    private readonly Regions? _annotation;
    private readonly Calendar _calendar;

    /// <exception cref="IOException">A file cannot be used; the message names it.</exception>
    public Overlays(string? excluded, string? genes, Calendar calendar, CancellationToken ct)
    {
        (_excluded, _genes, _calendar) = (excluded, genes, calendar);

        // Only a series shows whether these are regions or spans of time.
        _regions = new(() => RegionFile.Read(excluded!, needsNames: false, ct));
        _annotation = genes is null ? null : RegionFile.Read(genes, needsNames: true, ct);
    }

    /// <summary>The VCF of --baf, if it names one.</summary>
    public AlleleFile? Alleles { get; init; }

    /// <exception cref="InputException">A series does not lie on a genome, or in time.</exception>
    /// <exception cref="IOException">A file cannot be used; the message names it.</exception>
    public IReadOnlyList<InputSeries> Over(IReadOnlyList<InputSeries> all) => [.. all.Select(Over)];

    private InputSeries Over(InputSeries input)
    {
        input = _excluded is null ? input
            : Calendar.Suits(input) ? _calendar.Without(_excluded, input)
            : Over(input, _excluded, _regions.Value, _regions.Value.Exclude);
        input = _annotation is null ? input : Over(input, _genes!, _annotation, _annotation.Annotate);
        return _calendar.WithEvents(Alleles is null ? input : WithFractions(input, Alleles));
    }

    private static InputSeries WithFractions(InputSeries input, AlleleFile alleles)
    {
        try
        {
            string stem = Path.GetFileName(input.File).Split('.')[0];
            return input with { Series = Snps.Annotate(input.Series, alleles.Of(input.Name, stem)) };
        }
        catch (SeriesException e)
        {
            throw new InputException($"{input.File}: {e.Reason}, so the VCF of --baf does not apply.");
        }
    }

    private static InputSeries Over(InputSeries input, string path, Regions regions, Func<Series, Series> lay)
    {
        try
        {
            return input with
            {
                Series = lay(input.Series),
                Warnings = regions.SharesChromosome(input.Series) ? input.Warnings
                    : [.. input.Warnings, $"No region of {path} lies on one of these chromosomes."],
            };
        }
        catch (SeriesException e)
        {
            throw new InputException(
                $"{input.File}: {e.Reason}, so {path} does not apply. --group and --position name them.");
        }
    }
}

namespace Apelt;

/// <summary>A stretch that more samples have gained, or lost, than chance would put there.</summary>
public sealed record RecurrentRegion
{
    internal RecurrentRegion()
    {
    }

    /// <summary>Its group's name.</summary>
    public string Chromosome { get; internal init; } = "";

    /// <summary>Its first base, from 0.</summary>
    public long Start { get; internal init; }

    /// <summary>The base after its last.</summary>
    public long End { get; internal init; }

    /// <summary>The first base of the part that most samples share.</summary>
    public long PeakStart { get; internal init; }

    /// <summary>The base after that part.</summary>
    public long PeakEnd { get; internal init; }

    /// <summary>A gain or a loss.</summary>
    public Change Change { get; internal init; }

    /// <summary>The samples that have it at the peak.</summary>
    public int Samples { get; internal init; }

    /// <summary>The chance of as many at some place, if episodes lay anywhere. It is approximate.</summary>
    public double PValue { get; internal init; }
}

/// <summary>Gathers the gains and losses of a cohort, and finds the regions in which they recur.</summary>
public sealed class Recurrence
{
    private const double Alpha = 0.05;

    private readonly OrderedDictionary<(string Chromosome, Change Change), List<(long At, int Step)>> _edges = [];

    // For each side, the number of samples that a base is expected to have it in.
    private readonly Dictionary<Change, double> _expected = new() { [Change.Gain] = 0, [Change.Loss] = 0 };

    /// <summary>The number of samples so far.</summary>
    public int Samples { get; private set; }

    /// <summary>Adds a sample. Only the ends of its episodes are kept.</summary>
    /// <param name="series">The sample.</param>
    /// <param name="detection">What was found in it.</param>
    /// <exception cref="SeriesException">It is no copy number along a genome.</exception>
    public void Add(Series series, Detection detection)
    {
        var loci = Locus.OfCopyNumber(series, detection);
        double bases = loci.Sum(locus => (double)(locus.End - locus.Start));
        foreach (var locus in loci.Where(one => one.Segment.Change is not (Change.None or Change.Loh)))
        {
            var change = locus.Segment.Change is Change.Gain or Change.Up ? Change.Gain : Change.Loss;
            var key = (series.GroupNames.ElementAtOrDefault(locus.Segment.Group) ?? "", change);
            _edges.TryAdd(key, []);
            _edges[key].AddRange((locus.Start, 1), (locus.End, -1));
            _expected[change] += (locus.End - locus.Start) / bases;
        }

        Samples++;
    }

    /// <summary>The regions whose p-value is below 0.05, the most frequent first.</summary>
    public IReadOnlyList<RecurrentRegion> Regions()
    {
        List<RecurrentRegion> regions = [];
        foreach (var ((chromosome, change), edges) in _edges)
        {
            // The count can peak only where an episode starts, so those are the places that are tried.
            int places = _edges.Where(other => other.Key.Change == change).Sum(other => other.Value.Count / 2);
            var steps = edges.GroupBy(edge => edge.At, edge => edge.Step).OrderBy(at => at.Key).ToList();
            RecurrentRegion? open = null;
            for (int k = 0, count = 0; k < steps.Count; k++)
            {
                count += steps[k].Sum();
                double chance = places * AtLeast(count - 1, _expected[change]);
                if (count > 1 && chance < Alpha)
                {
                    var here = new RecurrentRegion
                    {
                        Chromosome = chromosome,
                        Start = open?.Start ?? steps[k].Key,
                        End = steps[k + 1].Key,
                        PeakStart = steps[k].Key,
                        PeakEnd = steps[k + 1].Key,
                        Change = change,
                        Samples = count,
                        PValue = chance,
                    };
                    open = open?.Samples >= count ? open with { End = here.End } : here;
                }
                else if (2 * count < open?.Samples)
                {
                    // A slight dip, as between two segments of one sample, does not end a region.
                    regions.Add(open);
                    open = null;
                }
            }
        }

        return [.. regions.OrderByDescending(region => region.Samples)];
    }

    /// <summary>
    /// The upper tail of a Poisson distribution, which exceeds that of any sum of single chances with its mean.
    /// </summary>
    private static double AtLeast(int count, double mean)
    {
        if (count <= mean)
            return 1;
        double term = Special.Exp((count * Special.Ln(mean)) - mean - Special.LogGamma(count + 1));
        return term / (1 - (mean / (count + 1)));
    }
}

using Apelt.Data;

namespace Apelt.Genome;

/// <summary>A sample's sex, and how far from the baseline its X and Y lie when they are normal.</summary>
/// <remarks>
/// The reference's sex is not known, so a normal X may lie a copy below the autosomes, level with them or a copy above;
/// and an array shows a copy as anything from a third to all of its log ratio. So where X or Y lies off the baseline in
/// a way that the sex explains, its own most common level is its normal one.
/// </remarks>
internal sealed record Karyotype(Sex Sex, double X = 0, double Y = 0)
{
    // The least that half or twice the copies show as. Read depths show nearly all of it, so there the bounds can
    // leave out three copies for two, and a loss in a part of the cells.
    private const double OnArrays = 0.25, HalfInReads = 0.6, TwiceInReads = 0.75;

    // No sex puts a chromosome further from the baseline than this.
    private const double Furthest = 1.4;

    // Below this a chromosome has only stray reads or background. Level with X, a Y lies above the second.
    private const double Absent = -2, FarBelowX = -0.75;

    // Levels are told from the medians of about this many blocks, each from at most so many points.
    private const int Blocks = 128, SmallestBlock = 5, LargestBlock = 64;

    // The error of a block's median, where its own scatter is less: the waves of an ordinary array.
    private const double LeastError = 0.04;

    public static Karyotype None { get; } = new(Sex.Off);

    /// <summary>Whether <see cref="X"/> is the chromosome's own level, which a segmentation can tell better.</summary>
    public bool HasOwnX { get; init; }

    /// <summary>The same for <see cref="Y"/>.</summary>
    public bool HasOwnY { get; init; }

    /// <summary>Whether nothing tells a female from a male against a male reference.</summary>
    public bool IsAmbiguous { get; init; }

    /// <param name="sex">What the user says.</param>
    /// <param name="series">The series.</param>
    /// <param name="points">Its log ratios.</param>
    /// <param name="kinds">The kind of each group.</param>
    /// <param name="asked">What else is known.</param>
    public static Karyotype Of(Sex sex, Series series, Observations points, ChromosomeKind[] kinds, GenomeChoices asked)
    {
        var (baseline, fromReads) = (asked.Baseline, !series.Depths.IsEmpty);
        List<Vote> VotesOf(ChromosomeKind kind) => !asked.Segmented ? Votes(points, kinds, kind) :
        [
            .. Enumerable.Range(0, points.Count).Where(i => kinds[points.GroupOf(i)] == kind)
                .Select(i => Vote.OfSegment(points.Columns[0].Span[i], points, i)),
        ];
        List<Vote> ofX = VotesOf(ChromosomeKind.X), ofY = VotesOf(ChromosomeKind.Y);
        var others = ofX.Count + ofY.Count == 0 ? [] : VotesOf(ChromosomeKind.Autosome);
        if (others.Count == 0 && (ofX.Count == 0 || ofY.Count == 0))
            return sex == Sex.Auto ? None : new(sex);

        double neutral = baseline ?? NeutralLevel.Of(others.Count > 0 ? others : ofX);
        double x = ofX.Count > 0 ? NeutralLevel.Of(ofX) - neutral : 0;
        var covered = ofY.FindAll(vote => vote.Level - neutral > Absent);
        double y = covered.Count > 0 ? NeutralLevel.Of(covered) - neutral : Absent;
        bool isLow = x < -OnArrays, isHigh = x > (fromReads ? TwiceInReads : OnArrays);

        // Half of an assembled Y may have no reads even in a male, so its upper quartile tells.
        double top = ofY.Count > 0 ? UpperQuartile(points, kinds) - neutral : double.NaN;
        bool isSingle = fromReads && top > -Furthest && Math.Abs(y + 1) < OnArrays;
        bool hasY = top > (isHigh ? -OnArrays : isLow || ofX.Count == 0 ? Absent : FarBelowX) || (isSingle && !isHigh);
        hasY |= isLow && fromReads && HasCoveredRun(points, kinds, neutral);

        // An array that was clustered on both sexes has a normal X about halfway, where its level alone tells nothing.
        sex = sex == Sex.Auto && ofY.Count == 0 && Alleles.IsHeterozygous(series, kinds) is bool hasTwo
            && (hasTwo || x < 0)
            ? hasTwo ? Sex.Female : Sex.Male
            : sex;
        bool isHalfway = sex != Sex.Auto && !fromReads && ofX.Count > 0 && (sex == Sex.Male ? -x : x) > LeastError;
        (isLow, isHigh) = (isLow || (isHalfway && x < 0), isHigh || (isHalfway && x > 0));
        bool isMale = sex != Sex.Auto ? sex == Sex.Male
            : ofY.Count > 0 ? hasY
            : x < -(fromReads ? HalfInReads : OnArrays);
        if (!isMale)
        {
            return isHigh ? new(Sex.Female, x < Furthest ? x : 1) { HasOwnX = x < Furthest }
                : new(Sex.Female) { IsAmbiguous = ofY.Count == 0 && !isLow && sex == Sex.Auto };
        }

        // Where X is not low, a Y at half the autosomes' depth shows that it should be.
        bool hasOwnX = isLow && x > -Furthest, hasOwnY = covered.Count > 0 && top > Absent;
        double normalX = hasOwnX ? x : isLow || (isSingle && others.Count > 0) ? -1 : 0;
        return new(Sex.Male, normalX, hasOwnY ? y : normalX) { HasOwnX = hasOwnX, HasOwnY = hasOwnY };
    }

    public static Sex Other(Sex sex) => sex == Sex.Male ? Sex.Female : sex == Sex.Female ? Sex.Male : sex;

    public double OffsetOf(ChromosomeKind kind) => kind == ChromosomeKind.X ? X : kind == ChromosomeKind.Y ? Y : 0;

    /// <summary>The medians of blocks from all over the chromosomes of one kind.</summary>
    private static List<Vote> Votes(Observations points, ChromosomeKind[] kinds, ChromosomeKind kind)
    {
        int count = 0;
        for (int g = 0; g < kinds.Length; g++)
            count += kinds[g] == kind ? points.Borders[g + 1] - points.Borders[g] : 0;
        int stride = Math.Max(SmallestBlock, count / Blocks);
        List<Vote> votes = [];
        for (int g = 0; g < kinds.Length; g++)
        {
            for (int at = points.Borders[g], end = points.Borders[g + 1]; kinds[g] == kind && at < end; at += stride)
            {
                int length = Math.Min(stride, end - at);
                double[] block = points.Columns[0].Slice(at, Math.Min(length, LargestBlock)).ToArray();
                double spread = Order.Quantile(block, 0.75) - Order.Quantile(block, 0.25);
                double error = Math.Clamp(spread / Math.Sqrt(block.Length), LeastError, OnArrays / 2);
                votes.Add(new(Order.Median(block), error, length));
            }
        }

        return votes;
    }

    /// <summary>Whether Y has a block of rows that are all well covered, as a panel's one target there is.</summary>
    private static bool HasCoveredRun(Observations points, ChromosomeKind[] kinds, double neutral)
    {
        int run = 0;
        foreach (var (start, end) in points.Groups.Where((_, g) => kinds[g] == ChromosomeKind.Y))
        {
            for (int i = start; i < end && run < SmallestBlock; i++)
                run = points.Columns[0].Span[i] - neutral > -Furthest ? run + 1 : 0;
        }

        return run >= SmallestBlock;
    }

    private static double UpperQuartile(Observations points, ChromosomeKind[] kinds)
    {
        List<double> values = [];
        for (int g = 0; g < kinds.Length; g++)
        {
            if (kinds[g] == ChromosomeKind.Y)
                values.AddRange(Sample.Strided(points.Columns[0].Span[points.Borders[g]..points.Borders[g + 1]]));
        }

        return Order.Quantile(values.ToArray(), 0.75);
    }
}

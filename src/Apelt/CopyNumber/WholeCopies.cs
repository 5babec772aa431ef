using Apelt.Genome;
using Apelt.Judging;
using Apelt.Options;
using Apelt.Proposing;
using Apelt.Search;

namespace Apelt.CopyNumber;

/// <summary>
/// Gives each episode whole copies. Over a grid of the purity and of the assay's compression of log ratios, each takes
/// the copies that explain its log ratio and its imbalance best, and the best grid point wins.
/// </summary>
internal sealed class WholeCopies(Proposal proposal)
{
    private const int MostCopies = 12, MostEpisodes = 200;

    // Even long stretches of one copy number are off by this much, and by this share of their shift or imbalance.
    private const double RatioFloor = 0.02, ImbalanceFloor = 0.004, Share = 0.08;

    // What each copy that is gained or lost costs, so that the simpler of two explanations wins.
    private const double PerCopy = 1.5;

    // No episode costs more, since it may be in only some of the cells.
    private const double Subclonal = 16;

    // An episode has whole copies if it misses them by less than this.
    private const double Whole = 6;

    // Reads show this share of a log ratio, give or take the second; arrays anything from the third.
    private const double OfReads = 0.95, ReadsError = 0.08, OfArrays = 0.45;

    // An array without a matched normal is most often of a germline, which so gains this much.
    private const double Germline = 8;

    // Purities within this cost of the best are as good, and are too far apart if they differ by this factor.
    private const double AsGood = 3, TooWide = 1.5;

    private readonly Plateaus _plateaus = new(proposal);
    private readonly Alleles? _alleles = proposal.Problem.Plan.Map.Alleles;
    private readonly double _gone = proposal.Problem.Plan.Map.Gone - proposal.Solved.Baseline;

    public static bool AreAskedFor(Plan plan) => plan.Options.Purity is not null || plan.Map.AsksForCopies;

    /// <summary>
    /// A verdict with its episodes' copies. Where all cells carry the changes, those nearer the normal copies are
    /// dropped.
    /// </summary>
    /// <param name="verdict">The episodes that stand by themselves.</param>
    /// <param name="proposal">Their points.</param>
    /// <param name="fainter">
    /// Segments with more episodes, which stand if they have whole copies at the others' purity.
    /// </param>
    public static Verdict Of(Verdict verdict, Proposal proposal, List<Piece>? fainter = null)
    {
        var plan = proposal.Problem.Plan;
        var sure = verdict.Pieces.FindAll(piece => piece.IsEpisode);
        if (sure is [] || !AreAskedFor(plan))
            return verdict;
        var caller = new WholeCopies(proposal);
        var (purity, states) = caller.Best(sure.ConvertAll(caller.Observe), plan.Options.Purity);
        var more = (fainter ?? []).Where(
            one => one.IsEpisode && !sure.Exists(other => other.Start < one.End && one.Start < other.End));
        Dictionary<Piece, Copies> copies = [];
        foreach (var (piece, isSure) in sure.Select(one => (one, true)).Concat(more.Select(one => (one, false))))
        {
            var seen = caller.Observe(piece);
            var state = states[seen.Normal].MinBy(seen.Cost)!;
            double misfit = seen.Cost(state) - state.Charge;
            bool isLikelier = misfit < seen.Cost(new(state.Copies, 0, caller._alleles?.Normal ?? 0, 0));
            if (isSure ? isLikelier || purity.Best < 1 || !purity.IsIdentifiable : isLikelier && misfit < Whole)
            {
                copies[piece] = seen.ImbalanceError < Infinity || state.Copies.Total < 2
                    ? state.Copies
                    : state.Copies with { Minor = null };
            }
        }

        var pieces = Tiling.Around([.. copies.Keys.OrderBy(piece => piece.Start)], proposal.Adjusted.Searched.Data);
        return verdict with { Pieces = pieces, Purity = purity, Copies = copies };
    }

    private static IEnumerable<double> Grid(double from, double to, double step) =>
        Enumerable.Range(0, (int)Math.Round((to - from) / step) + 1).Select(k => Math.Round(from + (k * step), 2));

    private (Purity Purity, State[][] States) Best(List<Observed> seen, double? given)
    {
        var telling = seen.OrderBy(one => one.RatioError).Take(MostEpisodes).ToList();
        bool fromReads = proposal.Problem.Plan.Map.FromReads;
        var fits = (given is double known ? [known] : Grid(0.1, 1, 0.01)).Select(purity =>
            Grid(OfArrays, 1.05, 0.05).Select(compression =>
            {
                double off = fromReads ? (compression - OfReads) / ReadsError : 0;
                var states = States(purity, compression);
                return (Purity: purity, Compression: compression,
                    Cost: (off * off) - (purity == 1 && _alleles?.AreUnmatched == true ? Germline : 0)
                        + telling.Sum(one => Math.Min(Subclonal, states[one.Normal].Min(one.Cost))));
            }).MinBy(fit => fit.Cost)).ToList();
        var best = fits.MinBy(fit => fit.Cost - (1e-6 * fit.Purity));
        var close = fits.FindAll(fit => fit.Cost < best.Cost + AsGood).ConvertAll(fit => fit.Purity);
        return (
            new(best.Purity, close.Min(), close.Max(), close.Max() < TooWide * close.Min()),
            States(best.Purity, best.Compression));
    }

    private Observed Observe(Piece piece)
    {
        var plateau = _plateaus.Of(piece.Start, piece.End);
        var (adjusted, map) = (proposal.Adjusted, proposal.Problem.Plan.Map);
        int group = adjusted.Observed.GroupOf(adjusted.Observed.PointAt(adjusted.Searched.Data.Row(plateau.Start)));
        double ratio = Math.Max(plateau.Mean - proposal.Solved.Baseline, _gone), sigma = proposal.Solved.State.Sigma[0];
        var (count, imbalance, scatter) = plateau.Imbalance;
        static double Error(double variance, double floor, double size) =>
            Math.Sqrt(variance + (floor * floor) + (Share * size * Share * size));
        return new(
            map.IsSingle(group) ? 1 : 2,
            ratio,
            Error(sigma * sigma / plateau.Weight, RatioFloor, ratio),
            imbalance,
            count < Alleles.FewestSnps || ratio <= _gone ? Infinity
                : Error(Math.Max(_alleles!.Sigma * _alleles.Sigma, scatter / count) / count, ImbalanceFloor,
                    imbalance - _alleles.Normal));
    }

    /// <summary>All states but the normal one, by the normal number of copies.</summary>
    private State[][] States(double purity, double compression) =>
    [
        [],
        .. Enumerable.Range(1, 2).Select(normal => (
            from total in Enumerable.Range(0, MostCopies + 1)
            from minor in Enumerable.Range(0, normal == 1 ? 1 : (total / 2) + 1)
            where (total, minor) != (normal, normal / 2)
            let all = (purity * total) + ((1 - purity) * normal)
            let distance = all > 0 ? Math.Abs(0.5 - (((purity * minor) + 1 - purity) / all)) : 0
            select new State(
                new(total, minor, normal),
                Math.Max(_gone, all > 0 ? compression * Special.Ln(all / normal) / Special.Ln(2) : -10),
                _alleles?.Expected(distance) ?? 0,
                PerCopy * (Math.Abs(total - minor - 1) + Math.Abs(minor - (normal / 2))))).ToArray()),
    ];

    /// <summary>
    /// Some copies, with the log ratio and the imbalance that they give, and what they cost by themselves.
    /// </summary>
    private sealed record State(Copies Copies, double Ratio, double Imbalance, double Charge);

    private sealed record Observed(int Normal, double Ratio, double RatioError, double Imbalance, double ImbalanceError)
    {
        public double Cost(State state)
        {
            double ratio = (Ratio - state.Ratio) / RatioError;
            double imbalance = (Imbalance - state.Imbalance) / ImbalanceError;
            return (ratio * ratio) + (imbalance * imbalance) + state.Charge;
        }
    }
}

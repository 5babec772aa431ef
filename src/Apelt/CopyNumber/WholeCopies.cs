using Apelt.Genome;
using Apelt.Judging;
using Apelt.Proposing;
using Apelt.Search;

namespace Apelt.CopyNumber;

/// <summary>
/// Gives each episode whole copies. Over a grid of the purity and of the assay's compression of log ratios, each takes
/// the copies that explain its log ratio and its imbalance best, and the best grid point wins.
/// </summary>
internal sealed class WholeCopies(Proposal proposal, List<Piece> pieces)
{
    private const int MostCopies = 12, MostEpisodes = 200;

    // Even long stretches of one copy number are off by this much, and by this share of their shift or imbalance.
    private const double RatioFloor = 0.02, ImbalanceFloor = 0.004, Share = 0.08;

    // What each copy that is gained or lost costs, so that the simpler of two explanations wins.
    private const double PerCopy = 1.5;

    // No episode costs more, since it may be in only some of the cells.
    private const double Subclonal = 16;

    // Reads show this share of a log ratio, give or take the second; arrays anything from the third.
    private const double OfReads = 0.95, ReadsError = 0.08, OfArrays = 0.45;

    // Purities within this cost of the best are as good, and are too far apart if they differ by this factor.
    private const double AsGood = 3, TooWide = 1.5;

    private readonly Alleles? _alleles = proposal.Problem.Plan.Map.Alleles;
    private readonly double _gone = proposal.Problem.Plan.Map.Gone - proposal.Solved.Baseline;

    /// <summary>A verdict with its episodes' copies. In a germline, those that have the normal ones are dropped.</summary>
    public static Verdict Of(Verdict verdict, Proposal proposal)
    {
        var plan = proposal.Problem.Plan;
        var episodes = verdict.Pieces.FindAll(piece => piece.IsEpisode);
        if (episodes is [] || (plan.Options.Purity is null && !plan.Map.AsksForCopies))
            return verdict;
        var (purity, copies) = new WholeCopies(proposal, episodes).Best(plan.Options.Purity);
        var kept = episodes.FindAll(copies.ContainsKey);
        return verdict with
        {
            Pieces = kept.Count == episodes.Count ? verdict.Pieces : Tiling.Around(kept, proposal.Adjusted.Searched.Data),
            Purity = purity,
            Copies = copies,
        };
    }

    private static IEnumerable<double> Grid(double from, double to, double step) =>
        Enumerable.Range(0, (int)Math.Round((to - from) / step) + 1).Select(k => Math.Round(from + (k * step), 2));

    private (Purity, Dictionary<Piece, Copies>) Best(double? given)
    {
        var plateaus = new Plateaus(proposal);
        var seen = pieces.ConvertAll(piece => Observe(plateaus.Of(piece.Start, piece.End)));
        var telling = seen.OrderBy(one => one.RatioError).Take(MostEpisodes).ToList();
        bool fromReads = proposal.Problem.Plan.Map.FromReads;
        var fits = (given is double known ? [known] : Grid(0.1, 1, 0.01)).Select(purity =>
            Grid(OfArrays, 1.05, 0.05).Select(compression =>
            {
                double off = fromReads ? (compression - OfReads) / ReadsError : 0;
                var states = States(purity, compression);
                return (Purity: purity, Compression: compression,
                    Cost: (off * off) + telling.Sum(one => Math.Min(Subclonal, states[one.Normal].Min(one.Cost))));
            }).MinBy(fit => fit.Cost)).ToList();
        var best = fits.MinBy(fit => fit.Cost - (1e-6 * fit.Purity));
        var close = fits.FindAll(fit => fit.Cost < best.Cost + AsGood).ConvertAll(fit => fit.Purity);
        var chosen = States(best.Purity, best.Compression);
        Dictionary<Piece, Copies> copies = [];
        foreach (var (piece, one) in pieces.Zip(seen))
        {
            var state = chosen[one.Normal].MinBy(one.Cost)!;
            var normal = new State(new(one.Normal, one.Normal / 2, one.Normal), 0, _alleles?.Normal ?? 0, 0);
            if (given != 1 || one.Cost(state) - state.Charge < one.Cost(normal))
                copies[piece] = one.ImbalanceError < Infinity || state.Copies.Total < 2 ? state.Copies : state.Copies with { Minor = null };
        }

        return (new(best.Purity, close.Min(), close.Max(), close.Max() < TooWide * close.Min()), copies);
    }

    private Observed Observe(Plateau plateau)
    {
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
            count == 0 || ratio <= _gone ? Infinity
                : Error(Math.Max(_alleles!.Sigma * _alleles.Sigma, scatter / count) / count, ImbalanceFloor, imbalance - _alleles.Normal));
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
                all > 0 ? Math.Max(_gone, compression * Special.Ln(all / normal) / Special.Ln(2)) : Math.Max(_gone, -10),
                _alleles?.Expected(distance) ?? 0,
                PerCopy * (Math.Abs(total - minor - 1) + Math.Abs(minor - (normal / 2))))).ToArray()),
    ];

    /// <summary>Some copies, with the log ratio and the imbalance that they give, and what they cost by themselves.</summary>
    private sealed record State(Copies Copies, double Ratio, double Imbalance, double Charge);

    private sealed record Observed(int Normal, double Ratio, double RatioError, double Imbalance, double ImbalanceError)
    {
        public double Cost(State state)
        {
            double ratio = (Ratio - state.Ratio) / RatioError, imbalance = (Imbalance - state.Imbalance) / ImbalanceError;
            return (ratio * ratio) + (imbalance * imbalance) + state.Charge;
        }
    }
}

using Apelt.Models;
using Apelt.Proposing;
using Apelt.Search;

namespace Apelt.Learning;

/// <summary>
/// Picks the segments on which the robust normal state is fitted: those in the state that most points share.
/// </summary>
internal static class CommonLevel
{
    // A segment agrees with a level if it has less than this share of an episode's evidence against it. Spreads
    // are known less well, and get all of it unless they come from this many points.
    private const double Agreement = 0.3;
    private const int WellKnown = 4096;

    // A segment is unlike another at this many times its evidence for each point.
    private const double Unlike = 4;

    /// <summary>
    /// The normal segments, unless more points lie in segments that agree on another state. That happens when skew or
    /// many episodes put the first guess off, so that the normal state became episodes.
    /// </summary>
    public static List<Piece> Pieces(Proposal proposal, Solved solved, int fewest)
    {
        var (problem, normal) = (proposal.Problem, solved.NormalPieces);
        if (2 * Piece.Points(normal) >= problem.Likelihood.Data.Count || !Ablation.Keeps(Rule.CommonLevel))
            return normal;

        // Parts that were joined may differ in their correlations, so there the search's own segments count.
        bool hasCorrelations = problem.Plan is { Columns: > 1, Info.FitsSpread: true };
        solved = hasCorrelations ? proposal.Solved : solved;

        // Each segment with its own fit, and the standard errors by which it could be off without being an episode.
        double Needed(Piece piece) => problem.Rules.InnerPenalty
            * (problem.Plan.Info.BaselineIsLevel || piece.Length >= WellKnown ? Agreement : 1);
        var fits = solved.Solution.Pieces.ConvertAll(piece => (
            Piece: piece,
            Fit: problem.Likelihood.Fit(piece with { IsEpisode = true }, solved.State, Allowed.Any),
            Errors: Math.Sqrt(Needed(piece) / problem.Likelihood.MomentsOf(piece.Start, piece.End).Weight)));
        for (int c = 0; c < solved.State.Baseline.Length; c++)
        {
            fits = Agreeing(fits, f =>
                (f.Fit.BaselineParameter[c], Math.Max(f.Errors * f.Fit.Spreads[c], problem.Plan.MinShift / 2),
                    f.Piece.Length)
            );
            if (problem.Plan.Info is { FixesSigma: true, FitsSpread: true })
            {
                fits = Agreeing(fits, f =>
                    (f.Fit.Spreads[c], f.Errors * f.Fit.Spreads[c] / Math.Sqrt(2), f.Piece.Length)
                );
            }
        }

        var agreeing = fits.ConvertAll(f => f.Piece);

        // Segments with the correlations of the longest gain about as little for each point.
        if (hasCorrelations && agreeing.MaxBy(piece => piece.Length) is var longest)
        {
            double usual = proposal.Evidence(longest) / longest.Length;
            agreeing.RemoveAll(piece => proposal.Evidence(piece) > Needed(piece) + (Unlike * usual * piece.Length));
        }

        return Piece.Points(agreeing) > Math.Max(fewest, Piece.Points(normal)) ? agreeing : normal;
    }

    /// <summary>The items whose ranges hold the value that the most points' ranges hold.</summary>
    private static List<T> Agreeing<T>(List<T> items, Func<T, (double Middle, double Reach, int Points)> range)
    {
        var edges = items
            .Select(range)
            .SelectMany(r =>
                new[] { (At: r.Middle - r.Reach, Leaving: -r.Points), (At: r.Middle + r.Reach, Leaving: r.Points) }
            );
        var (covered, most, level) = (0, 0, 0.0);
        foreach (var (at, leaving) in edges.Order())
        {
            covered -= leaving;
            if (covered > most)
                (most, level) = (covered, at);
        }

        return items.FindAll(item =>
            range(item) is var r && r.Middle - r.Reach <= level && level <= r.Middle + r.Reach
        );
    }
}

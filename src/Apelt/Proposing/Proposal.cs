using Apelt.Models;
using Apelt.Search;

namespace Apelt.Proposing;

/// <summary>The exact optimum of one objective, whose episodes are the candidates.</summary>
internal sealed class Proposal(Adjusted adjusted, Problem problem, Solved solved, Costs? costs = null) : IDisposable
{
    // Where a normal segment has a variance of its own, this many points show it.
    private const int Enough = 1000;

    private Costs? _costs = costs;

    public Adjusted Adjusted => adjusted;

    public Problem Problem => problem;

    public Solved Solved => solved;

    /// <summary>The points' probabilities, where those took the place of the search.</summary>
    public Posterior? Posterior { get; init; }

    public Costs Costs => _costs ??= problem.Costs(solved.State);

    /// <summary>Each column's standard deviation in the normal state.</summary>
    public double[] Spreads =>
        field ??= problem.Fit(new(0, Math.Min(problem.Likelihood.Data.Count, Enough), false), solved.State).Spreads;

    /// <summary>Solves, unless a known proposal has this very objective.</summary>
    public static Proposal Of(Adjusted adjusted, Problem problem, NormalState state, Proposal? known = null)
    {
        if (known?.Solves(problem, state) == true)
            return new(adjusted, problem, known.Solved, Interlocked.Exchange(ref known._costs, null));

        known?.Dispose();
        var costs = problem.Costs(state);
        var solution = costs.Solve(problem.Likelihood.Data.Borders, problem.Rules, problem.Work);
        return new(adjusted, problem, new(state, solution), costs);
    }

    /// <summary>
    /// Segments that come from elsewhere than the search of this objective, with their costs under it.
    /// </summary>
    public static Proposal Given(
        Adjusted adjusted, Problem problem, NormalState state, List<Piece> pieces, Posterior? posterior = null)
    {
        var costs = problem.Costs(state);
        var solution = new Solution(
            pieces, costs.Offset + pieces.Sum(costs.Of), pieces.Sum(piece => problem.Rules.Penalty(piece.IsEpisode)));
        return new(adjusted, problem, new(state, solution), costs) { Posterior = posterior };
    }

    /// <summary>Whether this is the optimum of another problem too.</summary>
    public bool Solves(Problem other, NormalState state) =>
        problem.Likelihood == other.Likelihood && problem.Rules == other.Rules
        && problem.Episodes(state) == other.Episodes(state) && solved.State.IsSameAs(state);

    /// <summary>Twice the log-likelihood ratio of some points as an episode against the normal state.</summary>
    public double Evidence(Piece piece) =>
        Costs.Of(piece with { IsEpisode = false }) - Costs.Of(piece with { IsEpisode = true });

    /// <summary>Gives back the memory of the costs. They are made again if they are needed after all.</summary>
    public void Dispose() => Interlocked.Exchange(ref _costs, null)?.Release();
}

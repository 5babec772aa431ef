using Apelt.Models;
using Apelt.Options;
using Apelt.Search;

namespace Apelt.Proposing;

/// <summary>An objective with everything fixed but the normal state.</summary>
internal sealed record Problem(Plan Plan, Likelihood Likelihood, Rules Rules, Work Work)
{
    public Allowed Episodes(NormalState state) => Plan.Episodes(state.Baseline[0], state.Baseline[0]);

    public Costs Costs(NormalState state) => Likelihood.Costs(state, Episodes(state));

    /// <summary>Solves, and releases the costs.</summary>
    public Solution Solve(Costs costs)
    {
        var solution = costs.Solve(Likelihood.Data.Borders, Rules, Work);
        costs.Release();
        return solution;
    }

    public Solved Solve(NormalState state) => new(state, Solve(Costs(state)));

    public SegmentFit Fit(Piece piece, NormalState state) => Likelihood.Fit(piece, state, Episodes(state));

    /// <summary>Each column's standard deviation in the longest segment of a solve.</summary>
    public double[] UsualSpreads(Solved solved) => Fit(solved.Longest, solved.State).Spreads;

    /// <summary>The standard error of a solve's baseline: the scale on which the objective rises by 1.</summary>
    public double BaselineError(Solved solved) => UsualSpreads(solved)[0] / Math.Sqrt(Likelihood.Overall.Weight);

    /// <summary>The normal state refitted on some segments, or as it is if there are none.</summary>
    public NormalState Refit(NormalState state, List<Piece> normal)
    {
        if (normal.Count == 0)
            return state;
        double[] baseline = [.. state.Baseline];
        for (int c = 0; c < baseline.Length; c++)
        {
            var moments = normal.ConvertAll(piece => Likelihood.MomentsOf(piece.Start, piece.End, c));
            if (moments.Exists(points => points.Count > 0))
                baseline[c] = Likelihood.ClampBaseline(Likelihood.Refit(moments, baseline[c]));
        }

        return state with { Baseline = baseline };
    }
}

/// <summary>The optimum at one normal state.</summary>
internal sealed record Solved(NormalState State, Solution Solution)
{
    public double Baseline => State.Baseline[0];

    public double Objective => Solution.Objective;

    public Piece Longest => Solution.Pieces.MaxBy(piece => piece.Length);

    public List<Piece> NormalPieces => Solution.Pieces.FindAll(piece => !piece.IsEpisode);
}

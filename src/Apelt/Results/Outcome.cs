using Apelt.Chances;
using Apelt.Normal;
using Apelt.Proposing;
using Apelt.Search;

namespace Apelt.Results;

/// <summary>All that the stages made of a series.</summary>
/// <param name="Series">The series.</param>
/// <param name="Clock">When its points lie.</param>
/// <param name="Fit">What was learned.</param>
/// <param name="Proposal">The adjusted points and the search's optimum.</param>
/// <param name="Pieces">The segments that stood.</param>
internal sealed record Outcome(Series Series, Clock Clock, Fit Fit, Proposal Proposal, List<Piece> Pieces)
{
    /// <summary>Whether the rows follow those that the fit was learned from.</summary>
    public bool IsLater => Fit.Normal.Extent.GapTo(Clock) is not null;

    /// <summary>The lasting shifts that stood.</summary>
    public List<Shift> Shifts { get; init; } = [];

    /// <summary>The points' probabilities, where those chose the segments.</summary>
    public Posterior? Posterior { get; init; }
}

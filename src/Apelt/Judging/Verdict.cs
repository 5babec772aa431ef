using Apelt.Normal;
using Apelt.Outliers;
using Apelt.Proposing;
using Apelt.Scoring;
using Apelt.Search;

namespace Apelt.Judging;

/// <summary>What stands of a proposal.</summary>
/// <param name="Pieces">The segments. They tile the searched points.</param>
/// <param name="Margin">The factor by which the penalties could grow before they might change.</param>
internal sealed record Verdict(List<Piece> Pieces, double Margin = Infinity)
{
    /// <summary>The candidates that are not significant, each with its share of the evidence that it needed.</summary>
    public List<(Piece Piece, double Share)> Dropped { get; init; } = [];

    /// <summary>The points that were set aside and are reported.</summary>
    public List<Suspect> Outliers { get; init; } = [];

    /// <summary>The lasting shifts of the level.</summary>
    public List<Shift> Shifts { get; init; } = [];

    /// <summary>The points' probabilities, where those chose the segments.</summary>
    public Posterior? Posterior { get; init; }

    /// <summary>
    /// The columns to blame for each episode, where those are not just the ones that the search moved.
    /// </summary>
    public Dictionary<Piece, int[]> Moved { get; init; } = [];

    /// <summary>Each episode's whole copies, where they were asked for.</summary>
    public Dictionary<Piece, Copies> Copies { get; init; } = [];

    public Purity? Purity { get; init; }

    /// <summary>All that was scored, reported or not, by its kind and the row after it.</summary>
    public Dictionary<(FindingKind, int), Scored> Scores { get; init; } = [];

    public double? ScoreOf(FindingKind kind, int lastRow) => Scores.GetValueOrDefault((kind, lastRow + 1))?.Score;
}

/// <summary>A finding's rows with its score, and the inputs of that where it is the trained one.</summary>
internal sealed record Scored(RowRange Rows, double Score, bool IsSignificant, Finding? Finding = null);

/// <summary>
/// The copies in the cells that carry a change: in all, of the rarer allele if that shows, and in normal cells.
/// </summary>
internal sealed record Copies(int Total, int? Minor, int Normal);

/// <summary>The share of the cells that carry the changes, and the range of those that fit about as well.</summary>
internal sealed record Purity(double Best, double Low, double High, bool IsIdentifiable);

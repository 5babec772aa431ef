using Apelt.Data;
using Apelt.Judging;
using Apelt.Proposing;
using Apelt.Search;

namespace Apelt.Learning;

/// <summary>
/// How sharp a jump must be to mark an incident in a lone column. People call a jump an incident when it is large
/// beside three things: the usual step, the series' whole range, and the other incidents. The threshold is their
/// weighted geometric mean, whose weights and multiple were fitted to labelled metrics.
/// </summary>
internal sealed class Sharpness
{
    private const double Multiple = 3.1, OfSteps = 0.45, OfRange = 0.25, OfIncidents = 0.3;

    // The usual step of independent Gaussian noise is this many deviations.
    private const double UsualStep = 2.3;

    // So that no incident hides the others, it counts for this many points at most, and all of them for this many
    // times the noise.
    private const double MostPoints = 32, MostSpread = 30;

    // A step that one in a hundred matches is no incident, nor is anything up to this multiple of it.
    private const double BeyondCommon = 1.8;

    private readonly Proposal _proposal;
    private readonly double _unit;

    public Sharpness(Proposal proposal)
    {
        _proposal = proposal;
        _unit = proposal.Spreads[0];
        double[] values = Sample.Strided(proposal.Adjusted.Observed.Columns[0].Span);
        Range = (Order.Quantile(values, 0.95) - Order.Quantile(values, 0.05)) / _unit;
    }

    /// <summary>The span of the middle 90% of the observed values, in standard deviations of the noise.</summary>
    public double Range { get; }

    /// <summary>The threshold, in standard deviations of the noise.</summary>
    /// <param name="residuals">The standardised residuals.</param>
    /// <param name="standing">The segments that stand, or null if they are not known yet.</param>
    public double Threshold(double[] residuals, List<Piece>? standing)
    {
        if (residuals.Length <= Judge.EdgeSpan)
            return 0;
        double[] steps = new double[residuals.Length - Judge.EdgeSpan];
        for (int i = 0; i < steps.Length; i++)
            steps[i] = Math.Abs(residuals[i + Judge.EdgeSpan] - residuals[i]);
        steps = Sample.Strided(steps);
        double usual = Order.MeanBetween(steps, 0.85, 0.95), common = Order.MeanBetween(steps, 0.985, 0.995);
        double noise = usual / UsualStep;
        double spread = standing is null ? noise : Math.Clamp(Spread(standing), noise, MostSpread * noise);
        double mean = Special.Pow(usual, OfSteps) * Special.Pow(Range, OfRange) * Special.Pow(spread, OfIncidents);
        return Math.Max(Multiple * mean, BeyondCommon * common);
    }

    /// <summary>The root mean square of all points about the normal level, spikes and episodes included.</summary>
    private double Spread(List<Piece> standing)
    {
        var (all, searched) = (_proposal.Adjusted.All, _proposal.Problem.Likelihood);
        double baseline = _proposal.Solved.Baseline;
        double Squares(Moments of) => of.SquaresAbout(baseline);
        var whole = all.MomentsOf(0, all.Data.Count);
        double surplus = standing.Where(piece => piece.IsEpisode && piece.Length > MostPoints)
            .Sum(piece => Squares(searched.MomentsOf(piece.Start, piece.End)) * (1 - (MostPoints / piece.Length)));
        return Math.Sqrt(Math.Max(0, Squares(whole) - surplus) / whole.Weight) / _unit;
    }
}

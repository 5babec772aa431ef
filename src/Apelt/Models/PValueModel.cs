using Apelt.Data;
using Apelt.Search;

namespace Apelt.Models;

/// <summary>
/// Uniform p-values with clusters of small ones, Beta(a, 1) with a ≤ 1. Then −log p is exponential with mean 1/a.
/// </summary>
internal sealed class PValueModel : OneParameterLikelihood<Exponential>, IModel
{
    private static readonly NormalState Uniform = new([1], []);

    private PValueModel(Observations data)
        : base(data, "a")
    {
        Values = [PValues.MinusLogs(data.Columns[0].Span, 1, complement: false)];
        Clamped = PValues.CountClamped(data.Columns[0].Span);
    }

    public static ModelInfo Info { get; } =
        new("pvalue", data => new PValueModel(data))
        {
            SharedParameters = 0,
            Domain = Domain.Probabilities,
            Baselines = null,
            Seasonality = null,
            OneSided = true,
        };

    // The change of variable from p to −log p.
    public override double Constant => -2 * Overall.Weight * Overall.Mean;

    public override (double Low, double High) BaselineLimits => (1, Infinity);

    public override Costs Costs(NormalState state, Allowed episodes, Relaxation? relaxation = null) =>
        base.Costs(Uniform, Means(episodes));

    public override SegmentFit Fit(Piece piece, NormalState state, Allowed episodes) =>
        base.Fit(piece, Uniform, Means(episodes));

    // One tiny p-value is a finding, not a fault.
    public override (ReadOnlyMemory<double> Values, double LeastNoise)? Stabilised(int column) => null;

    public override double Normalised(double residual) => Exponential.Normalised(residual);

    protected override SegmentFit Describe(double mean, double spread) =>
        new([mean], [spread], ("a", [1 / mean]), ("b", [1]))
        {
            Levels = [1 / (1 + mean)],
            BaselineParameter = [1 / (1 + mean)],
        };

    /// <summary>The means of −log p at which the mean p-value, a / (1 + a), is low enough.</summary>
    private static Allowed Means(Allowed levels) => new((1 / Math.Min(0.5, levels.High)) - 1, Infinity);
}

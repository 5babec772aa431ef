using Apelt.Data;

namespace Apelt.Models;

/// <summary>Successes whose probability changes. Each point is a proportion, weighted by its trials.</summary>
internal sealed class BinomialModel : OneParameterLikelihood<BinomialModel.Bernoulli>, IModel
{
    private BinomialModel(Observations data)
        : base(data, "probability") => (Values, Weights) = data.PerTrial();

    public static ModelInfo Info { get; } =
        new("binomial", data => new BinomialModel(data))
        {
            Domain = Domain.Counts,
            Seasonality = null,
            Baselines = (0, 1),
            TakesTrials = true,
        };

    public override double Constant
    {
        get
        {
            double[] failures = Data.Trials.ToArray();
            for (int i = 0; i < failures.Length; i++)
                failures[i] -= Data.Columns[0].Span[i];
            double Logs(ReadOnlySpan<double> counts) => Factorials.SumOfLogs(counts, Data.Weights.Span);
            return 2 * (Logs(Data.Columns[0].Span) + Logs(failures) - Logs(Data.Trials.Span));
        }
    }

    public override (double Low, double High) BaselineLimits => (1e-14, 1 - 1e-14);

    public override double Plugin(double median) => MeanOfTypicalWindows(median);

    // √p − √(1 − p) does nearly what the arcsine does: its noise is between 0.5 and 0.71 over the root of the trials.
    public override (ReadOnlyMemory<double> Values, double LeastNoise)? Stabilised(int column) =>
        (Special.Map(Values[0].Span, [MethodImpl(Hot)] (p) => Sqrt(p) - Sqrt(All(1) - p)), 0.71);

    internal readonly struct Bernoulli(double probability) : IDistribution<Bernoulli>
    {
        private readonly double _overSuccess = 1 / probability, _overFailure = -1 / (1 - probability);

        public static (double Low, double High) Support => (0, 1);

        public double Unit => 1;

        public (double Natural, double Convex) Canonical =>
            (Special.Ln(probability / (1 - probability)), -2 * Special.Ln(1 - probability));

        public static Bernoulli At(double baseline, NormalState state) => new(baseline);

        [MethodImpl(Inline)]
        public Vec Loss(Vec weight, Vec sum, Vec shift) => Deviance(weight, sum, shift);

        [MethodImpl(Hot)]
        private Vec Deviance(in Vec weight, in Vec sum, in Vec shift)
        {
            Vec successes = (weight * All(probability)) + sum, least = All(1e-15 - 1);
            return All(-2)
                * (
                    (successes * Special.LogOnePlus(Max(shift * All(_overSuccess), least)))
                    + ((weight - successes) * Special.LogOnePlus(Max(shift * All(_overFailure), least))));
        }

        public double NormalCost(Moments points) =>
            -2
            * points.Weight
            * ((points.Mean * Special.Ln(probability)) + ((1 - points.Mean) * Special.Ln(1 - probability)));

        public double Spread(double mean) => Math.Sqrt(mean * (1 - mean));
    }
}

using Apelt.Data;

namespace Apelt.Models;

/// <summary>Counts whose rate changes.</summary>
internal sealed class PoissonModel : OneParameterLikelihood<PoissonModel.Poisson>, IModel
{
    private PoissonModel(Observations data)
        : base(data, "rate") => (Values, Weights) = data.PerTrial();

    public static ModelInfo Info { get; } = new("poisson", data => new PoissonModel(data))
    {
        Domain = Domain.Counts,
        Seasonality = Seasonality.Exposure,
        Baselines = (0, Infinity),
    };

    public override double Constant
    {
        get
        {
            double sum = Factorials.SumOfLogs(Data.Columns[0].Span, Data.Weights.Span);
            for (int i = 0; i < Data.Trials.Length; i++)
                sum -= Weights.Span[i] * Values[0].Span[i] * Special.Ln(Data.Trials.Span[i]);
            return 2 * sum;
        }
    }

    // A run of zeros has rate 0, whose logarithm is infinite. This much above it changes no cost visibly.
    public override (double Low, double High) BaselineLimits => (1e-13 * Math.Max(1, Overall.Mean), Infinity);

    public override double Plugin(double median) => MeanOfTypicalWindows(median);

    public override (ReadOnlyMemory<double> Values, double LeastNoise)? Stabilised(int column) =>
        (Special.Map(Values[0].Span, [MethodImpl(Hot)] (count) => All(2) * Sqrt(count)), 1);

    internal readonly struct Poisson(double rate) : IDistribution<Poisson>
    {
        public static (double Low, double High) Support => (0, Infinity);

        public double Unit => rate;

        public (double Natural, double Convex) Canonical => (Special.Ln(rate), 2 * rate);

        public static Poisson At(double baseline, NormalState state) => new(baseline);

        [MethodImpl(Inline)]
        public Vec Loss(Vec weight, Vec sum, Vec shift) =>
            All(2 * rate) * ((weight * shift) - ((weight + sum) * Special.LogOnePlus(Max(shift, All(1e-15 - 1)))));

        public double NormalCost(Moments points) => 2 * points.Weight * (rate - (points.Mean * Special.Ln(rate)));

        public double Spread(double mean) => Math.Sqrt(mean);
    }
}

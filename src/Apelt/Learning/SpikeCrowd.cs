using Apelt.Options;
using Apelt.Proposing;

namespace Apelt.Learning;

/// <summary>
/// What follows where spikes are so many that they are part of the noise. Both are 0 where they are few.
/// </summary>
/// <param name="Ordinary">The height up to which a spike is no outlier.</param>
/// <param name="ChanceSum">
/// The sum, in standard deviations, of the spikes that chance puts side by side. Those stay in the search.
/// </param>
internal readonly record struct SpikeCrowd(double Ordinary, double ChanceSum)
{
    // Spikes are many from this number on, or from this multiple of the root of the series' length.
    private const double Fewest = 12, PerRoot = 0.6;

    // An outlier then has this many times the height that a third of that number reach, and twelve at least.
    private const double Above = 1.5;

    // A spike joins a cluster if it falls on one of this many points after it.
    private const double Near = 3;

    public static SpikeCrowd Of(Proposal proposal)
    {
        var (suspects, likelihood) = (proposal.Adjusted.SetAside, proposal.Problem.Likelihood);
        int count = likelihood.Data.Count;
        double many = Math.Floor(Math.Max(Fewest, PerRoot * Math.Sqrt(count)));
        if (suspects.Count < many)
            return default;

        double height =
            Order.Quantile(
                [.. suspects.Select(suspect => suspect.Height)], 1 - (Math.Max(Fewest, many / 3) / suspects.Count));
        double inRow = Special.Ln(Plan.DefaultAlpha / count) / Special.Ln(Math.Min(0.5, Near * suspects.Count / count));
        double unit = proposal.Solved.State.Sigma is [var sigma]
            ? Steps.Scale(likelihood.Values[0].Span, likelihood.Weights.Span) / sigma
            : 1;
        return new(Above * height, inRow * height * unit);
    }
}

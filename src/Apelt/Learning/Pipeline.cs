using Apelt.Data;
using Apelt.Models;
using Apelt.Normal;
using Apelt.Options;
using Apelt.Outliers;
using Apelt.Search;

namespace Apelt.Learning;

/// <summary>Everything that was made of a series on the way to its optimum.</summary>
/// <param name="Series">The input.</param>
/// <param name="Observed">Its observed points, after any transform.</param>
/// <param name="Seasons">The same without their seasonal pattern.</param>
/// <param name="Outliers">The observed points that were not searched.</param>
/// <param name="OutlierThreshold">The size above which a point was suspect.</param>
/// <param name="Estimate">The objective and its optimum.</param>
internal sealed record Outcome(
    Series Series,
    Observations Observed,
    Deseasoned Seasons,
    List<Suspect> Outliers,
    double OutlierThreshold,
    Estimate Estimate
);

/// <summary>From a series to its optimum: seasons out, outliers aside, estimates and solves in turn.</summary>
internal static class Pipeline
{
    public static Outcome Run(Series series, Plan plan, Work work)
    {
        var observed = plan.Prepare(series);
        var seasons = Seasons.Remove(observed, series, plan);
        var all = plan.Info.Bind(seasons.Data);
        Likelihood Without(List<Suspect> outliers) =>
            outliers.Count == 0 ? all : plan.Info.Bind(seasons.Data.Without(outliers.ConvertAll(s => s.Point)));

        double threshold = plan.OutlierThreshold ?? Suspects.RareSize(plan.Info, observed);
        var suspects = Suspects.Find(all, threshold);
        work.ThrowIfCancelled();
        var estimate = Estimator.Run(plan.Pilot, Without(suspects), work);

        // The estimates of the noise stand from here on.
        void KeepOnly(List<Suspect> outliers)
        {
            var likelihood = outliers.Count == suspects.Count ? estimate.Problem.Likelihood : Without(outliers);
            (suspects, estimate) = (outliers, Estimator.WithBaseline(Estimator.Transfer(estimate, plan, likelihood)));
        }

        // Noise that wanders makes larger excursions ordinary.
        threshold *= plan.OutlierThreshold is null ? Math.Sqrt(estimate.Dependence) : 1;
        KeepOnly(suspects.FindAll(suspect => Math.Abs(suspect.Size) > threshold));
        if (plan.Rules.MinEpisode <= 2)
        {
            var rest = Pairs.Without(suspects, estimate.Solved.Solution.Pieces, seasons.Data);
            if (rest.Count < suspects.Count)
                KeepOnly(rest);
        }

        return new(series, observed, seasons, suspects, threshold, estimate);
    }
}

using Apelt.Data;
using Apelt.Models;
using Apelt.Search;

namespace Apelt.Proposing;

/// <summary>What is left of each point after its segment's fit.</summary>
internal static class Residuals
{
    /// <summary>
    /// Each column's residuals in some segments, end to end, over the standard deviation that the fit gives them.
    /// </summary>
    /// <param name="problem">The objective.</param>
    /// <param name="state">The normal state.</param>
    /// <param name="pieces">The segments.</param>
    /// <param name="most">The number of residuals above which only a <see cref="Sample"/> is taken.</param>
    public static double[][] Standardised(
        Problem problem, NormalState state, List<Piece> pieces, int most = int.MaxValue)
    {
        var likelihood = problem.Likelihood;
        int count = Piece.Points(pieces), filled = 0, next = 0, passed = 0;
        var residuals = Array.ConvertAll(
            likelihood.Values, _ => GC.AllocateUninitializedArray<double>(Math.Min(count, most)));
        SegmentFit? fit = null;
        foreach (var run in Sample.Of(count, most))
        {
            for (int at = run.Start, length; at < run.End; at += length, filled += length)
            {
                for (; passed + pieces[next].Length <= at; fit = null)
                    passed += pieces[next++].Length;
                fit ??= problem.Fit(pieces[next], state);
                int start = pieces[next].Start + at - passed;
                length = Math.Min(run.End - at, pieces[next].End - start);
                var weights = likelihood.Weights.IsEmpty ? [] : likelihood.Weights.Span.Slice(start, length);
                for (int c = 0; c < residuals.Length; c++)
                {
                    Fill(
                        residuals[c].AsSpan(filled),
                        likelihood.Values[c].Span.Slice(start, length),
                        weights,
                        fit.Means[c],
                        1 / fit.Spreads[c]);
                }
            }
        }

        return residuals;
    }

    [MethodImpl(Hot)]
    private static void Fill(
        Span<double> residuals, ReadOnlySpan<double> values, ReadOnlySpan<double> weights, double mean, double scale)
    {
        residuals = residuals[..values.Length];
        for (int i = 0; i < values.Length; i += Width)
        {
            Vec times = weights.IsEmpty ? All(scale) : All(scale) * Sqrt(Some(weights, i));
            Put(residuals, i, (Some(values, i) - All(mean)) * times);
        }
    }
}

using Apelt.Data;
using Apelt.Models;

namespace Apelt.Subsets;

/// <summary>
/// Finds what columns share: the leading principal components of their changes. Episodes hardly touch changes, and
/// columns that only wander side by side have none in common.
/// </summary>
internal static class FactorLearner
{
    private const int MostFactors = 8, MostChanges = 2048;

    // Changes span as many points as leave this many that do not overlap, and no more than that number.
    private const int Apart = 64;

    // A column has peers if the factors explain this share of its changes.
    private const double Shared = 0.4;

    // The logarithm of the factor by which contrasts must be smaller than their columns, or than other contrasts.
    private const double Clearly = 0.2;

    /// <summary>The contrast of each column that has peers, still without its baseline and sigma.</summary>
    public static Contrast[] Of(SubsetModel model)
    {
        if (model.Data.Count < Apart || !Ablation.Keeps(Rule.Peers))
            return [];
        var flat = Of(model.Values, isOfObserved: false);
        if (model.Data.Unflattened is not { } observed)
            return flat;

        // A level or a season that the columns share is known better from the peers than from each column's own fit.
        double Left(Contrast[] all) => all is [] ? 0 : all.Zip(Contrast.Values(all, model.Data))
            .Sum(one => Special.Ln(Size(one.Second) / Size(model.Values[one.First.Column].Span)));
        var other = Of(observed, isOfObserved: true);
        return Left(other) + (Clearly * other.Length) is var left
            && left < Math.Min(0, Left(flat) + (2 * Clearly * other.Length))
            ? other
            : flat;
    }

    private static double Size(ReadOnlySpan<double> values) => Sample.Strided(values, Sample.Few) is var some
        ? Order.Quantile(some, 0.9) - Order.Quantile(some, 0.1) + 1e-100
        : 0;

    private static Contrast[] Of(ReadOnlyMemory<double>[] columns, bool isOfObserved)
    {
        int n = columns[0].Length, d = columns.Length, lag = Math.Clamp(n / Apart, 1, Apart);
        var (changes, scales) = Changes(columns, lag);
        var factors = Components.Of(changes, Math.Min(changes[0].Length, n / lag), Math.Min(MostFactors, d / 2));
        Contrast[] all =
        [
            .. from c in Enumerable.Range(0, d)
               let left = 1 - factors.Sum(loadings => loadings[c] * loadings[c])
               where left < 1 - Shared
               select new Contrast(
                   c,
                   Order.Median(Sample.Strided(columns[c].Span, Sample.Few)),
                   scales[c] * Math.Sqrt(Math.Max(left, 1e-6)),
                   [.. factors.Select(loadings => scales[c] * loadings[c])])
               { IsOfObserved = isOfObserved },
        ];
        return all.Length >= 2 * factors.Count ? all : [];
    }

    /// <summary>Each column's changes, with squares that add to 1, and their size in its units.</summary>
    [MethodImpl(Hot)]
    private static (double[][] Changes, double[] Scales) Changes(ReadOnlyMemory<double>[] columns, int lag)
    {
        int all = columns[0].Length - lag, count = Math.Min(MostChanges, all);
        double[][] changes = Array.ConvertAll(columns, _ => new double[count]);
        double[] shares = [.. Enumerable.Repeat(1.0, count)], scales = new double[columns.Length];
        foreach (var (column, own) in columns.Zip(changes))
        {
            var values = column.Span;
            for (int k = 0; k < count; k++)
                own[k] = (int)((long)k * all / count) is var i ? values[i + lag] - values[i] : 0;

            // A wild row is shrunk as a whole, which keeps the relation between its columns.
            double limit = 2 * Sample.Size(own, 0.9);
            for (int k = 0; k < count; k++)
            {
                (shares[k], own[k]) = limit > 0
                    ? (Math.Min(shares[k], limit / Math.Abs(own[k])), own[k])
                    : (shares[k], 0);
            }
        }

        foreach (var (c, own) in changes.Index())
        {
            for (int k = 0; k < count; k++)
                own[k] *= shares[k];
            double norm = Math.Sqrt(Moments.Dot(own, own)) + 1e-300;
            for (int k = 0; k < count; k++)
                own[k] /= norm;
            scales[c] = norm / Math.Sqrt(count);
        }

        return (changes, scales);
    }
}

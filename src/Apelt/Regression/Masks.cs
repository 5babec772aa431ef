using Apelt.Data;
using Apelt.Models;
using Apelt.Noise;

namespace Apelt.Regression;

/// <summary>The points that a regression leaves out, since they lie in episodes.</summary>
internal static class Masks
{
    /// <summary>What is left of their weight, so that a knot among them still has a value.</summary>
    public const double Weight = 1e-7;

    // Well below what an episode needs, so that none is fitted, and the same for every alpha.
    private const double Evidence = 16;

    // So that one wild point does not take its neighbours with it.
    private const double Farthest = 5;

    // A level's episodes are judged as if no longer than this part of the series.
    private const int Apart = 64;

    // A spell is this part of the series. It is rough at this multiple of what this share of all spells stay below.
    private const int Spells = 16;
    private const double Rough = 2, Calm = 0.4;

    /// <param name="standard">The standardised residuals.</param>
    /// <param name="known">Episodes that are known already.</param>
    /// <param name="isOut">The points that were left out, and then those that are.</param>
    [MethodImpl(Hot)]
    public static void Mark(double[] standard, List<RowRange> known, bool[] isOut)
    {
        int n = standard.Length;
        using var scratch = new Scratch();
        double[] variances =
            NoiseByLength.Of(Outside(standard, isOut, Farthest, scratch), Evidence, int.MaxValue, bulkOnly: true)
            .Extended(int.Log2(n) + 2, mayGrow: true);
        variances = Array.ConvertAll(variances, variance => Math.Max(0.25, variance / 0.5625));
        var clipped = scratch.Rent(n).AsMemory(0, n);
        standard.CopyTo(clipped);
        Huber.ClipAbout(clipped.Span, 0, Farthest);
        var costs = MeanModel.Info.Bind(new([clipped], default, default, [0, n], null))
            .Costs(new([0], [Math.Sqrt(variances[1])]), Allowed.Any);
        var pieces = costs.Solve([0, n], new(Evidence / 4, Evidence / 2, 1, 1), new()).Pieces;
        costs.Release();
        Array.Clear(isOut);
        void Leave(int start, int end, int most)
        {
            double mean = Moments.MeanOf(clipped.Span[start..end]);
            if (Math.Min(end - start, most) is > 0 and var length
                && mean * mean * length > Evidence * Doublings.At(variances, length))
            {
                isOut.AsSpan(start..end).Fill(true);
            }
        }

        // Long episodes swell the noise at their own length, so those that the level has found are judged at a shorter
        // one.
        known.ForEach(episode => Leave(episode.Start, episode.End, Math.Max(1, n / Apart)));
        pieces.FindAll(piece => piece.IsEpisode).ForEach(episode => Leave(episode.Start, episode.End, n));
    }

    /// <summary>
    /// Adds the spells whose residuals are several times as large as in the calmer half. They need no estimate of the
    /// noise, so they come out even while they fill a third of the series.
    /// </summary>
    [MethodImpl(Hot)]
    public static void MarkRough(ReadOnlySpan<double> residuals, Span<bool> isOut)
    {
        int n = residuals.Length, half = Math.Max(3, n / Spells / 2);
        using var scratch = new Scratch();
        double[] totals = Moments.Totals(residuals, Farthest * Sample.Size(residuals, 0.7), scratch, ofSizes: true);

        // The mean size changes slowly, so neighbours share theirs.
        int stride = Math.Max(1, n / Sample.Few);
        double[] sizes = new double[((n - 1) / stride) + 1];
        for (int k = 0; k < sizes.Length; k++)
        {
            int middle = Math.Min(n - 1, (k * stride) + (stride / 2));
            int first = Math.Max(0, middle - half), end = Math.Min(n, middle + half + 1);
            sizes[k] = (totals[end] - totals[first]) / (end - first);
        }

        double most = Rough * Order.Quantile(scratch.Copy(sizes), Calm);
        for (int k = 0; k < sizes.Length && most > 0 && Ablation.Keeps(Rule.RoughSpells); k++)
        {
            if (sizes[k] > most)
                isOut[(k * stride)..Math.Min(n, (k + 1) * stride)].Fill(true);
        }
    }

    /// <summary>The clipped values that are not left out, or all if hardly any would remain.</summary>
    [MethodImpl(Hot)]
    public static Span<double> Outside(
        ReadOnlySpan<double> values, ReadOnlySpan<bool> isOut, double limit, Scratch memory)
    {
        int left = isOut.Count(false);
        bool takesAll = 4 * left < values.Length;
        var kept = memory.Rent(values.Length).AsSpan(0, takesAll ? values.Length : left);
        for (int k = 0, start = 0; k < kept.Length;)
        {
            start += takesAll ? 0 : isOut[start..].IndexOf(false);
            int run = !takesAll && isOut[start..].IndexOf(true) is >= 0 and var next ? next : kept.Length - k;
            values.Slice(start, run).CopyTo(kept[k..]);
            (k, start) = (k + run, start + run);
        }

        Huber.ClipAbout(kept, 0, limit);
        return kept;
    }

    /// <summary>The noise of those values.</summary>
    public static StepNoise Noise(ReadOnlySpan<double> values, ReadOnlySpan<bool> isOut, double limit)
    {
        using var scratch = new Scratch();
        return StepNoise.Plain(Outside(values, isOut, limit, scratch));
    }

    /// <summary>The share of its weight that each point keeps.</summary>
    [MethodImpl(Hot)]
    public static void Shares(ReadOnlySpan<bool> isOut, Span<double> shares)
    {
        shares.Fill(1);
        for (int i = 0; isOut[i..].IndexOf(true) is >= 0 and var skipped;)
        {
            int run = isOut[(i += skipped)..].IndexOf(false) is >= 0 and var next ? next : isOut.Length - i;
            shares.Slice(i, run).Fill(Weight);
            i += run;
        }
    }
}

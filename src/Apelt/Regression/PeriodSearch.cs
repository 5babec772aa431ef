using System.Runtime.Intrinsics;
using Apelt.Data;
using Apelt.Normal;

namespace Apelt.Regression;

/// <summary>Suggests periods that no calendar has, from the lags at which a series resembles itself.</summary>
internal static class PeriodSearch
{
    // Each pass looks at this many block means, up to this lag. The next has blocks that are this much longer.
    private const int MostBlocks = 4096, LongestLag = 128, Coarser = 8;

    // Noise alone seldom lifts a correlation this many standard errors above an earlier one.
    private const double Clear = 5;

    private const int Chunk = 256;

    /// <summary>At most one period for each pass, the shortest first.</summary>
    public static IEnumerable<Period> Suggest(ReadOnlyMemory<double> values, Clock clock)
    {
        for (int block = 1; block == 1 || values.Length / block >= 3 * LongestLag / Coarser; block *= Coarser)
        {
            int count = Math.Min(MostBlocks, values.Length / block);
            double[] means = Knots.OfMeans(values.Span[..(count * block)], count).Values;
            if (Lag(means, block == 1 ? 2 : LongestLag / Coarser) is int lag)
                yield return Refined(values.Span, clock, lag * block, block);
        }
    }

    /// <summary>The first lag whose correlation rises about as far above the lowest before it as any does.</summary>
    [MethodImpl(Hot)]
    private static int? Lag(double[] means, int shortest)
    {
        int longest = Math.Min(LongestLag, (int)(means.Length / 2.9)), n = means.Length;
        if (longest <= shortest)
            return null;
        Knots.OfCycles(means, longest).AddTo(means, -1);
        Huber.ClipAbout(means, 0, 4 * Math.Sqrt(Huber.Broad(means)));
        Huber.ClipAbout(means, Moments.MeanOf(means), Infinity);
        double total = Moments.Dot(means, means), lowest = 1, highest = 0;
        double[] rises = new double[longest + 2];
        for (int lag = 1; lag <= longest + 1 && total > 0; lag++)
        {
            double correlation = Moments.Dot(means.AsSpan(lag), means.AsSpan(..^lag)) / total * n / (n - lag);
            lowest = Math.Min(lowest, correlation);
            rises[lag] = correlation + Math.Min(correlation, -lowest);
            highest = lag >= shortest ? Math.Max(highest, rises[lag]) : 0;
        }

        for (int lag = shortest; lag <= longest && highest > Math.Min(1, 1.5 * Clear / Math.Sqrt(n)); lag++)
        {
            if (rises[lag] >= 0.75 * highest && rises[lag] >= rises[lag + 1] && rises[lag] >= rises[lag - 1])
                return lag;
        }

        return null;
    }

    /// <summary>
    /// The period near a guess that folds the values best. An error grows with each cycle, so the stretch that is
    /// folded grows step by step as the range narrows.
    /// </summary>
    [MethodImpl(Hot)]
    private static Period Refined(ReadOnlySpan<double> values, Clock clock, double guess, double doubt)
    {
        bool inTime = double.IsFinite(clock.Step);
        double origin = inTime ? clock.Time(0) : 0;
        doubt = Math.Max(doubt / 2, guess / 16);
        double[] times = [], sample = [];
        for (double span = 4 * guess; ; span *= 3, doubt /= 3)
        {
            int count = (int)Math.Min(span, values.Length), stride = (count / (2 * MostBlocks)) | 1;
            if (span < 9.0 * values.Length)
            {
                var level = Knots.OfCycles(values[..count], guess);
                (times, sample) = (new double[count / stride], new double[count / stride]);
                for (int k = 0; k < sample.Length; k++)
                {
                    int i = Sample.Place(k, stride);
                    (times[k], sample[k]) = (inTime ? clock.Time(i) : clock.Row(i), values[i]);
                }

                for (int k = 0; k < sample.Length; k++)
                {
                    times[k] = inTime ? (times[k] - origin) / clock.Step : times[k];
                    sample[k] -= level.At(Sample.Place(k, stride));
                }

                Huber.ClipAbout(sample, 0, 4 * Math.Sqrt(Huber.Broad(sample)));
            }

            guess = Enumerable.Range(-4, 9).Select(k => Math.Max(2, guess + (k * doubt / 4)))
                .MaxBy(p => Power(times, sample, p));
            if (span > 81.0 * values.Length)
                break;
        }

        // A whole number of steps wins unless it fits clearly worse, and more so if it divides a day.
        double power = Power(times, sample, guess), whole = Math.Round(guess);
        double noise = Math.Max(0, Moments.Dot(sample, sample) - power) / sample.Length;

        // It fills only as many parts as it has steps, while a period just beside it fits noise in the others too.
        double chance = (Clear + Math.Max(0, Parts(sample.Length, whole) - whole)) * noise;
        double allowed = inTime && Clock.Day % (whole * clock.Step) == 0 ? Math.Max(chance, power / 10) : chance;
        double steps = Power(times, sample, whole) >= power - allowed ? whole : guess;
        return inTime
            ? Period.Of(TimeSpan.FromSeconds(Math.Round(steps * clock.Step, 6)))
            : Period.Of(Math.Round(steps, 7));
    }

    private static int Parts(int points, double period) => (int)Math.Clamp(Math.Min(2 * period, points / 6.0), 4, 128);

    /// <summary>
    /// The sum of squares that the means of a cycle's parts explain. Each point is shared by two parts.
    /// </summary>
    [MethodImpl(Hot)]
    private static double Power(double[] times, double[] values, double period)
    {
        // For each part: the points that follow it, their values, and both times their shares of the way to the next.
        int parts = Parts(values.Length, period);
        Span<Vector128<double>> sums = stackalloc Vector128<double>[2 * parts];
        Span<double> lefts = stackalloc double[Chunk], shares = stackalloc double[Chunk];
        for (int first = 0; first < values.Length; first += Chunk)
        {
            var own = values.AsSpan(first, Math.Min(Chunk, values.Length - first));
            for (int i = 0; i < own.Length; i += Width)
            {
                Vec cycles = Some(times, first + i) * All(1 / period), place = (cycles - Floor(cycles)) * All(parts);
                Min(Floor(place), All(parts - 1)).CopyTo(lefts, i);
                (place - Floor(place)).CopyTo(shares, i);
            }

            for (int i = 0; i < own.Length; i++)
            {
                int at = 2 * double.ConvertToIntegerNative<int>(lefts[i]);
                var point = Vector128.Create(1, own[i]);
                sums[at] += point;
                sums[at + 1] += point * shares[i];
            }
        }

        double power = 0;
        for (int at = 0; at < sums.Length; at += 2)
        {
            var part = sums[at] - sums[at + 1] + sums[(at == 0 ? sums.Length : at) - 1];
            power += part[0] > 1e-9 ? part[1] * part[1] / part[0] : 0;
        }

        return power;
    }
}

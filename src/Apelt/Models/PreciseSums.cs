using Apelt.Search;

namespace Apelt.Models;

/// <summary>
/// The prefix sums of the weights, and of the centred and scaled values and their squares. Each is held as the sum of
/// two doubles, after Dekker and Knuth.
/// </summary>
internal sealed class PreciseSums
{
    [MethodImpl(Hot)]
    public PreciseSums(
        ReadOnlySpan<double> values, ReadOnlySpan<double> weights, double centre, double unit, Scratch memory)
    {
        int size = values.Length + 1 + PrefixSums.Padding;
        (Weight, First, Second) = (weights.IsEmpty ? null : new(size, memory), new(size, memory), new(size, memory));
        for (int i = 1; i < size; i++)
        {
            int point = Math.Min(i, values.Length) - 1;
            double z = (values[point] - centre) / unit, weight = weights.IsEmpty ? 1 : weights[point];
            double first = weight * z, firstLow = Math.FusedMultiplyAdd(weight, z, -first), second = first * z;
            Weight?.Add(i, weight, 0);
            First.Add(i, first, firstLow);
            Second.Add(i, second, Math.FusedMultiplyAdd(first, z, -second) + (firstLow * z));
        }
    }

    public Prefix? Weight { get; }

    public Prefix First { get; }

    public Prefix Second { get; }

    [MethodImpl(Hot), SkipLocalsInit]
    public void Moments(in Spans spans, out Vec weight, out Vec mean, out Vec variance)
    {
        Vec total = spans.Length, totalLow = Vec.Zero;
        if (Weight is not null)
            total = Weight.Of(spans, out totalLow);
        Vec first = First.Of(spans, out Vec firstLow), second = Second.Of(spans, out Vec secondLow);

        // Weight × second − first², in which the leading digits cancel exactly.
        Vec product = total * second, square = first * first;
        Vec low = (Fused(total, second, -product) + (total * secondLow) + (totalLow * second))
            - (Fused(first, first, -square) + ((first + first) * firstLow));
        Vec inverse = All(1) / total;
        (weight, mean, variance) = (total, first * inverse, (product - square + low) * inverse * inverse);
    }

    internal sealed class Prefix
    {
        private readonly double[] _low;

        public Prefix(int size, Scratch memory)
        {
            (High, _low) = (memory.Rent(size), memory.Rent(size));
            High[0] = _low[0] = 0;
        }

        public double[] High { get; }

        [MethodImpl(Inline)]
        public void Add(int index, double term, double termLow)
        {
            double total = High[index - 1], sum = total + term, taken = sum - total;
            double low = (total - (sum - taken)) + (term - taken) + (_low[index - 1] + termLow);
            High[index] = sum + low;
            _low[index] = low - (High[index] - sum);
        }

        [MethodImpl(Inline)]
        public Vec Of(Spans spans, out Vec low)
        {
            Vec end = spans.AtEnd(High), start = spans.AtStart(High), sum = end - start, taken = sum - end;
            Vec rest = (end - (sum - taken)) - (start + taken) + spans.Sum(_low), high = sum + rest;
            low = rest - (high - sum);
            return high;
        }
    }
}

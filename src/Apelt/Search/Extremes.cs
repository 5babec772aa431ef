namespace Apelt.Search;

/// <summary>The least and greatest value in each block of a span, for blocks that double in size.</summary>
internal sealed class Extremes
{
    private readonly int _padding;

    /// <param name="values">Nine values or more.</param>
    /// <param name="steps">The fall and the rise from one value to the next that make a block steep.</param>
    /// <param name="padding">The number of empty blocks that follow the last.</param>
    /// <param name="memory">Where the arrays come from.</param>
    [MethodImpl(Hot)]
    public Extremes(ReadOnlySpan<double> values, (double Fall, double Rise) steps, int padding, Scratch memory)
    {
        int count = (values.Length + Width - 1) / Width;
        double[] low = memory.Rent(count + padding), high = memory.Rent(count + padding);
        for (int i = 0; i < count - 1; i++)
        {
            Vec block = Load(values, i * Width), step = Load(values, (i * Width) + 1) - block;
            (low[i], high[i]) = (Least(block), Greatest(block));
            if (Bits(Below(All(steps.Rise), step) | Below(step, All(-steps.Fall))) != 0)
                Steep.Add(i);
        }

        Vec last = Load(values, values.Length - Width);
        (low[count - 1], high[count - 1]) = (Least(last), Greatest(last));
        (Low, High, Count, _padding) = (low, high, count, padding);
        Pad();
    }

    public double[] Low { get; }

    public double[] High { get; }

    /// <summary>The first blocks, of eight values, from which a large step leaves.</summary>
    public List<int> Steep { get; } = [];

    public int Count { get; private set; }

    public int Size { get; private set; } = Width;

    /// <summary>Joins the blocks in pairs.</summary>
    [MethodImpl(Hot)]
    public void Halve()
    {
        var (low, high, count) = (Low, High, (Count + 1) / 2);
        for (int i = 0; i < count; i++)
        {
            low[i] = double.MinNative(low[2 * i], low[(2 * i) + 1]);
            high[i] = double.MaxNative(high[2 * i], high[(2 * i) + 1]);
        }

        (Count, Size) = (count, 2 * Size);
        Pad();
    }

    private void Pad()
    {
        Low.AsSpan(Count, _padding).Fill(Infinity);
        High.AsSpan(Count, _padding).Fill(-Infinity);
    }
}

namespace Apelt.Normal;

/// <summary>A pattern that repeats.</summary>
/// <param name="Cycle">Its phases.</param>
/// <param name="Pattern">Its value at each phase, with mean zero.</param>
internal sealed record Season(Cycle Cycle, double[] Pattern)
{
    /// <summary>
    /// The share of the noise's variance that the pattern took up from the rows that it was learned on.
    /// </summary>
    public double Leverage { get; init; }

    /// <summary>Adds a multiple of the pattern to a value for each point.</summary>
    [MethodImpl(Hot)]
    public void AddTo(Span<double> values, Clock clock, double times = 1)
    {
        const int Chunk = 1024;
        Span<long> ticks = stackalloc long[Chunk];
        for (int first = 0; first < values.Length; first += Chunk)
        {
            int count = Math.Min(Chunk, values.Length - first);
            Cycle.Locate(clock, first, ticks[..count]);
            for (int i = 0; i < count; i++)
                values[first + i] += times * Pattern[Cycle.Phase(ticks[i])];
        }
    }
}

namespace Apelt.Normal;

/// <summary>A column's level, and how it goes on.</summary>
/// <param name="Term">
/// Its course over the learned points: a number for each of some <see cref="Stretches"/>, or a curve along a
/// <see cref="Timeline"/>. Null if that is not known.
/// </param>
/// <param name="Last">Its value at the last of them.</param>
/// <param name="Slope">Its usual rise from point to point.</param>
internal sealed record Level(Term? Term, double Last, double Slope = 0)
{
    public const int LeastWindow = 8;

    /// <summary>The points over which it bends; null if it is straight.</summary>
    public int? Window { get; init; }

    /// <summary>The span of its values, where that limits how far it is followed in later rows.</summary>
    public double? Range { get; init; }

    /// <summary>Whether it moves between its shifts.</summary>
    public bool Drifts => Window is not null || Slope != 0;

    /// <summary>Where it jumps, with its values before and after.</summary>
    public IEnumerable<(double At, double From, double To)> Shifts
    {
        get
        {
            double[] times = Term?.By is Stretches stretches ? stretches.Starts : Term?.Along!.Spacing ?? [];
            return Enumerable.Range(1, Math.Max(0, times.Length - 1))
                .Where(k => Term!.By is not null || times[k] == times[k - 1])
                .Select(k => (times[k], Term!.Values[k - 1], Term.Values[k]));
        }
    }

    /// <summary>The variance that its slope gains in a step, as the bends of its course show it.</summary>
    /// <param name="step">The step, on the course's own axis.</param>
    public double Wander(double step)
    {
        // Knots lie closer than a course bends, so slopes are compared this many apart.
        const int Apart = 4;
        if (Window is null || Term is not { Along: Timeline { Times: var times }, Values: var values })
            return 0;
        double Slope(int k) => (values[k + 1] - values[k]) / (times[k + 1] - times[k]) * step;
        double[] changes = [.. Enumerable.Range(0, Math.Max(0, times.Length - 1 - Apart))
            .Select(k => Math.Abs(Slope(k + Apart) - Slope(k)) / Math.Sqrt((times[k + Apart] - times[k]) / step))
            .Where(double.IsFinite)];
        return changes is [] ? 0 : Order.Variance(changes);
    }

    public static Level Flat(double value) =>
        new(new(null, new Stretches([double.MinValue])) { Values = [value] }, value);

    /// <summary>The narrowest window that is ever chosen: a level that is any quicker would follow incidents.</summary>
    public static int FinestWindow(int count) => Math.Clamp(count / 8, 32, 4096);
}

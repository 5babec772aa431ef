namespace Apelt;

/// <summary>The parameter that all normal segments share, or the way to estimate it.</summary>
public sealed class Baseline
{
    private Baseline(double[]? values = null) => Values = values?.AsReadOnly();

    /// <summary>A robust estimate, refitted on the normal segments.</summary>
    public static Baseline Auto { get; } = new() { Method = "auto" };

    /// <summary>The paper's plug-in value: the median of the estimates from all windows of 10 points.</summary>
    public static Baseline Plugin { get; } = new() { Method = "plugin" };

    /// <summary>The local minimum of the objective that a descent from <see cref="Plugin"/> reaches.</summary>
    public static Baseline Local { get; } = new() { Method = "local" };

    /// <summary>The certified global minimum of the objective, for models with one baseline parameter.</summary>
    public static Baseline Profile { get; } = new() { Method = "profile" };

    /// <summary>The known values, or null when the baseline is to be estimated.</summary>
    public IReadOnlyList<double>? Values { get; }

    /// <summary>The name of the way to estimate it, or null when it is known.</summary>
    internal string? Method { get; private init; }

    /// <summary>A known baseline.</summary>
    /// <param name="value">A mean, rate or probability; for <see cref="Model.Variance"/> a standard deviation.</param>
    public static implicit operator Baseline(double value) => Of(value);

    /// <summary>A known baseline: one value for all columns, or one for each.</summary>
    /// <param name="values">
    /// Means, rates or probabilities; for <see cref="Model.Variance"/> a standard deviation.
    /// </param>
    /// <exception cref="ArgumentException">There is no value, or one is not finite.</exception>
    public static Baseline Of(params ReadOnlySpan<double> values) =>
        values.ToArray() is { Length: > 0 } copy && copy.All(double.IsFinite)
            ? new(copy)
            : throw new ArgumentException("A baseline must be a finite number.", nameof(values));
}

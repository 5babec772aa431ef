namespace Apelt;

/// <summary>The noise's standard deviation, for the models that fix it, or the way to estimate it.</summary>
public sealed class Sigma
{
    private Sigma(double[]? values = null, double[]? correlation = null) =>
        (Values, Correlation) = (values?.AsReadOnly(), correlation?.AsReadOnly());

    /// <summary>A robust estimate, refitted on the residuals.</summary>
    public static Sigma Auto { get; } = new() { Method = "auto" };

    /// <summary>The paper's estimate: the root mean square about a moving mean of 21 points.</summary>
    public static Sigma Local { get; } = new() { Method = "local" };

    /// <summary>The known values, or null when sigma is to be estimated.</summary>
    public IReadOnlyList<double>? Values { get; }

    /// <summary>The name of the way to estimate it, or null when it is known.</summary>
    internal string? Method { get; private init; }

    /// <summary>The known correlation matrix of the columns, row by row, or null when they are uncorrelated.</summary>
    public IReadOnlyList<double>? Correlation { get; }

    /// <summary>A known standard deviation.</summary>
    /// <param name="value">A positive number, in the data's units.</param>
    public static implicit operator Sigma(double value) => Of([value]);

    /// <summary>Known standard deviations: one for all columns, or one for each.</summary>
    /// <param name="values">Positive numbers, in the data's units.</param>
    /// <param name="correlation">The columns' correlation matrix, row by row; empty for uncorrelated columns.</param>
    /// <exception cref="ArgumentException">A value is not positive, or a correlation is outside [-1, 1].</exception>
    public static Sigma Of(ReadOnlySpan<double> values, ReadOnlySpan<double> correlation = default)
    {
        double[] sigmas = values.ToArray(), matrix = correlation.ToArray();
        if (sigmas.Length == 0 || !sigmas.All(v => v > 0 && double.IsFinite(v)))
            throw new ArgumentException("Sigma must be a positive number.", nameof(values));
        if (!matrix.All(r => Math.Abs(r) <= 1))
            throw new ArgumentException("A correlation must lie between -1 and 1.", nameof(correlation));
        return new(sigmas, matrix.Length == 0 ? null : matrix);
    }
}

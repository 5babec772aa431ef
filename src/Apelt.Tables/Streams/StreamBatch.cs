using Apelt.Tables.Columns;

namespace Apelt.Tables.Streams;

/// <summary>The rows of one series that came in one read, as columns. Those without a role stay empty.</summary>
/// <param name="Name">The series.</param>
/// <param name="Columns">The number of its columns of values.</param>
/// <param name="CovariateCount">That of its covariates.</param>
internal sealed record StreamBatch(string Name, int Columns, int CovariateCount = 0)
{
    /// <summary>The line of each row.</summary>
    public List<long> Lines { get; } = [];

    public Buffer<double>[] Values { get; } = [.. Enumerable.Range(0, Columns).Select(_ => new Buffer<double>(0))];

    public Buffer<double> Times { get; } = new(0);

    public Buffer<double> Weights { get; } = new(0);

    public Buffer<double> Trials { get; } = new(0);

    /// <summary>Each covariate's cells, as a number or else as a class.</summary>
    public List<(double Number, string? Class)>[] Covariates { get; } =
        CovariateCount == 0 ? [] : [.. Enumerable.Range(0, CovariateCount).Select(_ => new List<(double, string?)>())];

    public void Clear()
    {
        Lines.Clear();
        foreach (var column in (ReadOnlySpan<Buffer<double>>)[Times, Weights, Trials])
            column.Clear();
        Array.ForEach(Values, column => column.Clear());
        Array.ForEach(Covariates, cells => cells.Clear());
    }
}

using Apelt.Tables.Columns;

namespace Apelt.Tables.Streams;

/// <summary>The rows of one series that came in one read, as columns. Those without a role stay empty.</summary>
/// <param name="Name">The series.</param>
/// <param name="IsSample">Whether that name comes from the rows, and not from the header.</param>
internal sealed record StreamBatch(string Name, bool IsSample)
{
    /// <summary>The line of each row.</summary>
    public List<long> Lines { get; } = [];

    public Buffer<double> Values { get; } = new(0);

    public Buffer<double> Times { get; } = new(0);

    public Buffer<double> Weights { get; } = new(0);

    public Buffer<double> Trials { get; } = new(0);
}

using Apelt.Data;
using Apelt.Normal;

namespace Apelt.Watching;

/// <summary>Some rows of a stream, and their points.</summary>
/// <param name="First">The stream's number of the first row.</param>
/// <param name="Series">The rows.</param>
/// <param name="Points">Those that can be judged.</param>
internal sealed record Rows(long First, Series Series, Observations Points)
{
    public Clock Clock => field ??= new(Series, Points);

    public long End => First + Series.Length;

    public long RowOf(int point) => First + Points.Row(point);
}

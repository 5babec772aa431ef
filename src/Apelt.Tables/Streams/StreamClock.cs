namespace Apelt.Tables.Streams;

/// <summary>
/// How far a whole stream has come. It is the least of its last few times, since one may be mistyped.
/// </summary>
internal sealed class StreamClock
{
    private double _last = double.NaN, _second = double.NaN, _third = double.NaN;

    /// <summary>NaN until there are enough times.</summary>
    public double Now => Math.Min(_last, Math.Min(_second, _third));

    public void Add(double time) => (_last, _second, _third) = (time, _last, _second);
}

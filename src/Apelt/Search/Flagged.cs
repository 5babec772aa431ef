namespace Apelt.Search;

/// <summary>Joins the flagged parts of a stretch, each with room for a normal segment on both sides.</summary>
internal sealed class Flagged(Stretch whole, int margin)
{
    public List<Stretch> Stretches { get; } = [];

    public void Add(int start, int end)
    {
        (start, end) = (Math.Max(whole.Start, start - margin), Math.Min(whole.End, end + margin));
        for (; Stretches is [.., var last] && start <= last.End; Stretches.RemoveAt(Stretches.Count - 1))
            (start, end) = (Math.Min(start, last.Start), Math.Max(end, last.End));
        Stretches.Add(
            new(start, end, start > whole.Start ? Opening.Normal : whole.Opening, end < whole.End || whole.ClosedEnd));
    }
}

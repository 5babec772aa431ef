namespace Apelt.Search;

/// <summary>The state in which a stretch must begin.</summary>
internal enum Opening
{
    Any,
    Normal,
    Episode,
}

/// <summary>Points that are searched together. A closed end runs on into a normal segment, so it is normal.</summary>
internal readonly record struct Stretch(int Start, int End, Opening Opening = Opening.Any, bool ClosedEnd = false)
{
    public int Length => End - Start;

    /// <summary>The number of vectors that its ends fill.</summary>
    public int Batches => (Length + Width - 1) / Width;
}

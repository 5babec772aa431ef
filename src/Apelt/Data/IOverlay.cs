namespace Apelt.Data;

/// <summary>Named stretches of a series' groups, in bases that are 0-based and half-open.</summary>
internal interface IOverlay
{
    bool Overlaps(int group, long start, long end);

    IEnumerable<string> Names(int group, long start, long end);
}

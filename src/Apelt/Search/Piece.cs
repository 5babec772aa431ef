namespace Apelt.Search;

/// <summary>A segment, in positions that count only the points searched.</summary>
internal readonly record struct Piece(int Start, int End, bool IsEpisode)
{
    public int Length => End - Start;

    public static int Points(List<Piece> pieces)
    {
        int points = 0;
        foreach (var piece in pieces)
            points += piece.Length;
        return points;
    }
}

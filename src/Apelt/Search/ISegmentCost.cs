namespace Apelt.Search;

/// <summary>
/// The cost of segments in one state: the least, over a set of parameters, of a sum over the points. That form gives
/// C(t, s) ≥ C(t, e) + C(e, s), on which all pruning rests.
/// </summary>
internal interface ISegmentCost
{
    /// <summary>A rough cost lies below this where it knows nothing.</summary>
    const double NoBound = -1e50;

    /// <summary>How many points a piece needs before its own fit stops being too good to give a useful bound.</summary>
    int ShortPiece { get; }

    /// <summary>The costs of eight segments. A lane whose segment is empty or reversed may hold anything.</summary>
    Vec Of(Spans spans);

    /// <summary>The longest segments for which <see cref="Rough"/> is close and quick; 0 if there is none.</summary>
    static virtual int RoughLength => 0;

    /// <summary>At most the costs, and within a few units of them.</summary>
    Vec Rough(Spans spans) => Of(spans);

    /// <summary>A second, tighter kind of bound for one search.</summary>
    Enclosures NewEnclosures();
}

/// <summary>Eight segments whose start, end or both step by one from lane to lane.</summary>
internal readonly struct Spans
{
    private readonly int _start, _end;
    private readonly bool _sharedStart, _sharedEnd;

    [MethodImpl(Inline)]
    private Spans(int start, int end, bool sharedStart, bool sharedEnd) =>
        (_start, _end, _sharedStart, _sharedEnd) = (start, end, sharedStart, sharedEnd);

    public Vec Length
    {
        [MethodImpl(Inline)]
        get => _sharedStart ? All(_end - _start) + Vec.Indices : _sharedEnd ? All(_end - _start) - Vec.Indices : All(1);
    }

    [MethodImpl(Inline)]
    public static Spans From(int start, int firstEnd) => new(start, firstEnd, true, false);

    [MethodImpl(Inline)]
    public static Spans To(int firstStart, int end) => new(firstStart, end, false, true);

    [MethodImpl(Inline)]
    public static Spans Points(int first) => new(first, first + 1, false, false);

    [MethodImpl(Inline)]
    public Vec AtStart(double[] prefix) => _sharedStart ? All(prefix[_start]) : Load(prefix, _start);

    [MethodImpl(Inline)]
    public Vec AtEnd(double[] prefix) => _sharedEnd ? All(prefix[_end]) : Load(prefix, _end);

    [MethodImpl(Inline)]
    public Vec Sum(double[] prefix) => AtEnd(prefix) - AtStart(prefix);

    /// <summary>The segments' weights, which are their lengths where there is no prefix of weights.</summary>
    [MethodImpl(Inline)]
    public Vec Weight(double[]? prefix) => prefix is null ? Length : Sum(prefix);
}

/// <summary>The normal cost of a model whose episode cost is measured from it, point by point.</summary>
internal readonly struct ZeroCost : ISegmentCost
{
    public int ShortPiece => 1;

    public Vec Of(Spans spans) => Vec.Zero;

    public Enclosures NewEnclosures() => new LateAnchors<ZeroCost>(this);
}

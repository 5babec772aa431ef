using Apelt.Normal;
using Apelt.Search;

namespace Apelt.Regression;

/// <summary>One form of a level on the means of blocks, alternated with the exact search for episodes.</summary>
internal sealed class LevelFit
{
    private const int Rounds = 3;

    // The normal state is the commonest, so episodes pay for each block that they cover beyond this share.
    private const double MostCovered = 1.0 / 3;

    private readonly Blocks _blocks;
    private readonly Smooth _level;
    private readonly Term _term;
    private readonly Bending _limits;
    private readonly List<RowRange> _excursions;
    private readonly double[] _weights;

    /// <param name="blocks">The blocks.</param>
    /// <param name="term">The form.</param>
    /// <param name="limits">How far it may bend.</param>
    /// <param name="excursions">Blocks that it leaves out in any case.</param>
    public LevelFit(Blocks blocks, Term term, Bending limits, List<RowRange> excursions)
    {
        var basis = new Basis(term, blocks.Count, (first, along, by) =>
        {
            blocks.Times.AsSpan(first, along.Length).CopyTo(term.Along is null ? by : along);
            (term.Along as Timeline)?.Locate(along);
            (term.By as Stretches)?.Locate(by);
        });

        // A stretch that is left out altogether stays near its start, so that must not be zero.
        var start = term with { Values = [.. Enumerable.Repeat(blocks.Middle, term.Knots * term.Classes)] };
        (_blocks, _term, _limits, _excursions, _level) = (blocks, term, limits, excursions, new(start, basis, limits));
        (Residuals, _weights) = ([.. blocks.Means], [.. blocks.Weights]);
        _level.AddTo(Residuals, -1);
    }

    public double[] Residuals { get; }

    public List<Piece> Pieces { get; private set; } = [];

    /// <summary>The search's objective, plus the price of the level's degrees of freedom.</summary>
    public double Cost { get; private set; }

    public LevelChoice Choice => new(_level.Term, _limits, 2 * Covered > _blocks.Count ? [] :
        [.. Episodes.Where(episode => episode.Length >= Excursions.Side).Concat(_excursions).Select(_blocks.Points)]);

    /// <summary>
    /// Whether it has a few episodes between normal blocks, and those leave nothing for another form.
    /// </summary>
    public bool LeavesNothing => Pieces is [{ IsEpisode: false }, .., { IsEpisode: false }]
        && 5 * Covered < 3 * MostCovered * _blocks.Count && _blocks.AreLevel(Episodes);

    private IEnumerable<RowRange> Episodes =>
        Pieces.Where(piece => piece.IsEpisode).Select(piece => new RowRange(piece.Start, piece.End));

    private int Covered => Episodes.Sum(episode => episode.Length);

    /// <summary>
    /// Starts a level that is flat between its shifts from what most blocks share. Segments show that better than
    /// single blocks do, whose median a long episode moves.
    /// </summary>
    public LevelFit FromCommonest()
    {
        _level.StartFromMedians(Residuals);
        double[] means = new double[Residuals.Length];
        foreach (var (start, end, _) in _blocks.Search(Residuals).Pieces)
            means.AsSpan(start..end).Fill(Moments.MeanOf(Residuals.AsSpan(start..end)));
        _level.AddTo(Residuals);
        _level.StartFrom(means, Order.Mode);
        _level.AddTo(Residuals, -1);
        return Alternated(_blocks.Search(Residuals).Pieces);
    }

    /// <summary>Starts from least absolute deviations, so that the search begins where most blocks are.</summary>
    public LevelFit Afresh()
    {
        for (int round = 0; round < 2 * Rounds; round++)
            Refit(isRobust: round > 0, steps: round > 0 ? 1 : Rounds);
        return Alternated(_blocks.Search(Residuals).Pieces);
    }

    /// <summary>Starts from some episodes.</summary>
    private LevelFit Alternated(List<Piece> start)
    {
        Pieces = start;
        for (int round = 0; round < Rounds; round++)
        {
            Refit(isRobust: false, steps: _term.Along is null ? 1 : Rounds);
            var before = Pieces;
            (Pieces, Cost) = _blocks.Search(Residuals);
            if (Pieces.SequenceEqual(before) && (round > 0 || _term.Along is null))
                break;
        }

        Cost += Smooth.PerFreedom * (_level.Freedom + new Level(_level.Term, 0).Shifts.Count());
        Cost += Ablation.Keeps(Rule.Coverage) ? Math.Max(0, Covered - (MostCovered * _blocks.Count)) : 0;
        return this;
    }

    [MethodImpl(Hot)]
    private void Refit(bool isRobust, int steps)
    {
        _blocks.Weights.CopyTo(_weights, 0);
        for (int k = 0; k < _weights.Length && isRobust; k += Width)
            Put(_weights, k, Some(_weights, k) / Max(All(1), Abs(Some(Residuals, k)) / All(_blocks.Noise)));
        foreach (var (start, end) in Episodes.Concat(_excursions))
        {
            for (int k = start; k < end; k++)
                _weights[k] = _blocks.Weights[k] * Masks.Weight;
        }

        _level.Refit(Residuals, _weights, 1, steps);
    }
}

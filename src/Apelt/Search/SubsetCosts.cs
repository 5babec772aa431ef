namespace Apelt.Search;

/// <summary>Joins a <see cref="SubsetCost"/> to the searches that are exact for it.</summary>
internal sealed class SubsetCosts(SubsetCost cost) : Costs
{
    public SubsetCost Cost => cost;

    public override Vec From(int start, int firstEnd, bool isEpisode) =>
        isEpisode ? cost.Of(Spans.From(start, firstEnd)) : Vec.Zero;

    public override Vec To(int firstStart, int end, bool isEpisode) =>
        isEpisode ? cost.Of(Spans.To(firstStart, end)) : Vec.Zero;

    /// <summary>The costs of episodes in some columns that are chosen already, each with a fixed factor.</summary>
    public Costs In(int[] columns, Func<int, double> scale) => new SubsetCosts(cost with
    {
        Columns = Array.ConvertAll(columns, c => cost.Columns[c] with { Scales = new(_ => scale(c), 1) }),
        ForAll = 0,
        Strong = Infinity,
    });

    protected override List<Piece>? Search(Stretch stretch, Rules rules, Work work)
    {
        if (rules.Method == SearchMethod.Full)
            return PlainRecursion.Run(default(ZeroCost), cost, stretch, rules, work);
        using var engine =
            new OneStateEngine(stretch, rules, (values, _) => new SubsetStarts(cost, values, stretch, rules), work);
        return engine.Finish();
    }
}

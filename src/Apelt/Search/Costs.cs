namespace Apelt.Search;

/// <summary>A series' normal and episode costs at one baseline, ready to be searched under any rules.</summary>
internal abstract class Costs
{
    /// <summary>What the costs of any segmentation leave out, apart from the model's constant.</summary>
    public double Offset { get; init; }

    /// <summary>Finds the stretches of a group that need a search. Null where the model has no screen.</summary>
    public Func<Stretch, Rules, Work, List<Stretch>>? Screen { get; init; }

    /// <summary>Where the sums came from, if they are rented.</summary>
    public Scratch? Memory { get; init; }

    /// <summary>The one array that the costs read, where waiting for memory would take longer than they do.</summary>
    public double[]? Sums { get; init; }

    /// <summary>Reads a range into the cache in order, which is far quicker than fetching it piece by piece.</summary>
    /// <returns>A value that only keeps the reads from being optimised away.</returns>
    [MethodImpl(Hot)]
    public double Prefetch(int start, int end)
    {
        Vec sum = Vec.Zero;
        for (int i = start; Sums is not null && i < end; i += Width)
            sum += Load(Sums, i);
        return First(sum);
    }

    /// <summary>Lets the next costs reuse the sums' memory. These must not be used afterwards.</summary>
    public void Release() => Memory?.Dispose();

    /// <summary>The costs of eight segments in one state that share their start.</summary>
    public abstract Vec From(int start, int firstEnd, bool isEpisode);

    /// <summary>The same for eight that share their end.</summary>
    public abstract Vec To(int firstStart, int end, bool isEpisode);

    public double Of(Piece piece) => From(piece.Start, piece.End, piece.IsEpisode)[0];

    /// <summary>The optimal segmentation of all groups.</summary>
    /// <param name="borders">Each group's start, then the last one's end.</param>
    /// <param name="rules">The penalties and limits.</param>
    /// <param name="work">Where progress and counts go.</param>
    public Solution Solve(int[] borders, Rules rules, Work work)
    {
        work.CountSolve();
        var groups = new List<Stretch>();
        for (int g = 1; g < borders.Length; g++)
        {
            if (borders[g] > borders[g - 1])
                groups.Add(new(borders[g - 1], borders[g]));
        }

        var pieces = new List<Piece>();
        foreach (var found in work.Map(groups, borders[^1], group => SolveGroup(group, rules, work)))
            pieces.AddRange(found);

        double[] costs = work.MapSegments(pieces, Of);
        double cost = Offset, penalty = 0;
        for (int i = 0; i < costs.Length; i++)
            (cost, penalty) = (cost + costs[i], penalty + rules.Penalty(pieces[i].IsEpisode));
        return new(pieces, cost, penalty);
    }

    protected abstract List<Piece>? Search(Stretch stretch, Rules rules, Work work);

    private List<Piece> SolveGroup(Stretch group, Rules rules, Work work)
    {
        if (group.Length < rules.ShortestGroup)
            return [new(group.Start, group.End, rules.Classical)];

        var pieces = new List<Piece>();
        var stretches = rules.Method == SearchMethod.Auto && Screen is not null ? Screen(group, rules, work) : [group];
        int done = group.Start, searched = stretches.Sum(stretch => stretch.Length);
        foreach (var found in work.Map(stretches, searched, stretch => Search(stretch, rules, work)))
        {
            if (found is null)
                throw new SeriesException($"{group.Length} values cannot be cut into segments of the allowed lengths");
            Append(pieces, new(done, found[0].Start, false));
            foreach (var piece in found)
                Append(pieces, piece);
            done = found[^1].End;
        }

        Append(pieces, new(done, group.End, false));
        work.Advance(group.Length - searched);
        return pieces;
    }

    private static void Append(List<Piece> pieces, Piece piece)
    {
        if (!piece.IsEpisode && pieces is [.., { IsEpisode: false }])
            pieces[^1] = pieces[^1] with { End = piece.End };
        else if (piece.Length > 0)
            pieces.Add(piece);
    }
}

/// <summary>Joins two costs to the searches, which the runtime compiles anew for each pair.</summary>
internal sealed class Costs<TNormal, TEpisode>(TNormal normal, TEpisode episode) : Costs
    where TNormal : struct, ISegmentCost
    where TEpisode : struct, ISegmentCost
{
    [MethodImpl(Hot), SkipLocalsInit]
    public override Vec From(int start, int firstEnd, bool isEpisode) =>
        isEpisode ? From(ref episode, start, firstEnd) : From(ref normal, start, firstEnd);

    [MethodImpl(Hot), SkipLocalsInit]
    public override Vec To(int firstStart, int end, bool isEpisode) =>
        isEpisode ? To(ref episode, firstStart, end) : To(ref normal, firstStart, end);

    [MethodImpl(Hot), SkipLocalsInit]
    private static Vec From<TCost>(ref TCost cost, int start, int firstEnd)
        where TCost : struct, ISegmentCost => cost.Of(Spans.From(start, firstEnd));

    [MethodImpl(Hot), SkipLocalsInit]
    private static Vec To<TCost>(ref TCost cost, int firstStart, int end)
        where TCost : struct, ISegmentCost => cost.Of(Spans.To(firstStart, end));

    protected override List<Piece>? Search(Stretch stretch, Rules rules, Work work)
    {
        if (rules.Method != SearchMethod.Auto)
            return PlainRecursion.Run(normal, episode, stretch, rules, work);
        return new Relay(chunk => NewEngine(chunk, rules, work), stretch, work).Run();
    }

    private Engine NewEngine(Stretch stretch, Rules rules, Work work)
    {
        Starts Normals(double[] values, Scratch memory) =>
            new StartTree<TNormal>(
                normal, values, stretch, rules.NormalPenalty, (rules.MinNormal, Rules.Unlimited), memory);
        Starts Episodes(double[] values, Scratch memory) =>
            new StartTree<TEpisode>(
                episode, values, stretch, rules.EpisodePenalty, (rules.MinEpisode, rules.MaxEpisode), memory);
        return normal is ZeroCost || rules.Classical
            ? new OneStateEngine(stretch, rules, Episodes, work)
            : new TwoStateEngine(stretch, rules.Adjacent, Normals, Episodes, work);
    }
}

/// <summary>An optimal segmentation.</summary>
/// <param name="Pieces">The segments in order.</param>
/// <param name="Cost">Their costs, without the model's constant.</param>
/// <param name="Penalty">Their penalties.</param>
internal sealed record Solution(List<Piece> Pieces, double Cost, double Penalty)
{
    public double Objective => Cost + Penalty;
}

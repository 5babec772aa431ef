namespace Apelt.Search;

/// <summary>The recursion one end at a time: unpruned, or pruned as in the paper's Algorithm 1.</summary>
internal static class PlainRecursion
{
    /// <summary>The optimal segments in order, or null when the length limits allow none.</summary>
    [MethodImpl(Hot)]
    public static List<Piece>? Run<TNormal, TEpisode>(
        TNormal normalCost, TEpisode episodeCost, Stretch stretch, Rules rules, Work work)
        where TNormal : struct, ISegmentCost
        where TEpisode : struct, ISegmentCost
    {
        int n = stretch.Length;
        bool prune = rules.Method == SearchMethod.Pruned;
        var normal = new Candidates<TNormal>(
            normalCost, stretch, rules.NormalPenalty, rules.MinNormal, Rules.Unlimited);
        var episode = new Candidates<TEpisode>(
            episodeCost, stretch, rules.EpisodePenalty, rules.MinEpisode, rules.MaxEpisode);
        bool[] normalLeads = new bool[n + 1];
        double normalValue = 0, episodeValue = 0;
        for (int end = 1; end <= n; end++)
        {
            normal.Add(end - 1, episodeValue, prune);
            episode.Add(end - 1, rules.Adjacent ? Math.Min(normalValue, episodeValue) : normalValue, prune);
            normalValue = rules.Classical ? Infinity : normal.Minimise(end, work);
            episodeValue = episode.Minimise(end, work);
            normalLeads[end] = normalValue <= episodeValue;
            work.Advance(1);
        }

        if (Math.Min(normalValue, episodeValue) == Infinity)
            return null;
        var pieces = new List<Piece>();
        bool isEpisode = !normalLeads[n];
        for (int end = n; end > 0;)
        {
            int start = isEpisode ? episode.Winners[end] : normal.Winners[end];
            pieces.Add(new(stretch.Start + start, stretch.Start + end, isEpisode));
            (isEpisode, end) = (!isEpisode || (rules.Adjacent && !normalLeads[start]), start);
        }

        pieces.Reverse();
        return pieces;
    }

    /// <summary>The starts that one state still considers.</summary>
    private sealed class Candidates<TCost>(TCost cost, Stretch stretch, double penalty, int minLength, int maxLength)
        where TCost : struct, ISegmentCost
    {
        private readonly Candidate[] _alive = new Candidate[stretch.Length];
        private int _count;

        /// <summary>The best start for each end.</summary>
        public int[] Winners { get; } = new int[stretch.Length + 1];

        /// <summary>
        /// Adds the end just solved as a start, and schedules the removal of the starts that it beats.
        /// </summary>
        [MethodImpl(Hot)]
        public void Add(int start, double value, bool prune)
        {
            // Pruning at once is inexact: the beaten start is needed until the new one can make a segment.
            double rival = Rules.WithMargin(All(value))[0];
            for (int i = 0; prune && i < _count; i++)
            {
                if (_alive[i].Fit > rival)
                    _alive[i].Expiry = Math.Min(_alive[i].Expiry, start + minLength);
            }

            if (value < Infinity)
            {
                _alive[_count++] = new()
                {
                    Start = start,
                    Value = value,
                    Expiry = start + maxLength + 1,
                    BatchEnd = 0,
                };
            }
        }

        [MethodImpl(Hot)]
        public double Minimise(int end, Work work)
        {
            double best = Infinity;
            int kept = 0, computed = 0;
            for (int i = 0; i < _count; i++)
            {
                if (_alive[i].Expiry <= end)
                    continue;
                if (kept != i)
                    _alive[kept] = _alive[i];
                ref Candidate candidate = ref _alive[kept++];
                if (end >= candidate.BatchEnd)
                {
                    candidate.Costs = cost.Of(Spans.From(stretch.Start + candidate.Start, stretch.Start + end));
                    candidate.BatchEnd = end + Width;
                    computed++;
                }

                candidate.Fit = candidate.Value + candidate.Costs[end + Width - candidate.BatchEnd];
                if (end - candidate.Start >= minLength && candidate.Fit + penalty < best)
                    (best, Winners[end]) = (candidate.Fit + penalty, candidate.Start);
            }

            _count = kept;
            work.CountEvaluations(computed);
            return best;
        }
    }

    private struct Candidate
    {
        /// <summary>
        /// The costs to the eight ends before <see cref="BatchEnd"/>, since costs come eight at a time.
        /// </summary>
        public Vec Costs;
        public double Value,
            Fit;
        public int Start,
            Expiry,
            BatchEnd;
    }
}

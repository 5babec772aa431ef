using Apelt.Genome;
using Apelt.Judging;
using Apelt.Noise;
using Apelt.Options;
using Apelt.Proposing;
using Apelt.Search;

namespace Apelt.CopyNumber;

/// <summary>
/// Decides which of the search's borders are changes of copy number. A step stands if it exceeds the noise of the two
/// means and the array's waves together, or if its edge is too sharp for a wave. The weakest step falls first, and its
/// neighbours are judged again. What then lies off the baseline is an episode.
/// </summary>
/// <param name="proposal">The candidates.</param>
/// <param name="noise">What they are judged by.</param>
/// <param name="baseline">The neutral level.</param>
/// <param name="relief">Where whole copies are called: how much less evidence a step needs.</param>
internal sealed class StepJudge(Proposal proposal, ArrayNoise noise, double baseline, double? relief = null)
{
    // From crest to trough, waves span about this many of their standard deviations.
    private const double WaveHeight = 3.75;

    // Probes differ in their response, so a step within a gain or a loss must also exceed this share of its shift.
    private const double Response = 0.2;

    // The whole series' noise counts as this many points towards that of two plateaus.
    private const double PriorPoints = 10;

    // Reads that straddle a border make a slope of up to this many spans, which is no level of its own.
    private const double Slope = 2;

    // The penalty is set for an episode as a whole, but here each of its edges must stand. At the full penalty, under a
    // third of the false alarms that alpha allows come about.
    private const double EdgeShare = 0.94;

    // A plateau is on the neutral level, and a step is none, below this share of what they need.
    private const double Neutral = 0.5;

    private readonly Plan _plan = proposal.Problem.Plan;
    private readonly Plateaus _plateaus = new(proposal);

    // The step that has just the evidence needed, where it has the variance of one point.
    private readonly double _unit = proposal.Solved.State.Sigma[0]
        * Math.Sqrt(EdgeShare * Math.Max(1, (proposal.Problem.Rules.InnerPenalty / noise.Search) - (relief ?? 0)));

    private double _margin = Infinity;

    public Verdict Decide()
    {
        List<Piece> pieces = [];
        foreach (var group in _plateaus.Proposed())
            pieces.AddRange(Called(Standing(group)));
        return new(pieces, _margin);
    }

    /// <summary>The plateaus of one group between the steps that stand.</summary>
    public List<Plateau> Standing(List<Plateau> group)
    {
        // A border that has moved may no longer stand.
        for (int round = 0; round < 2; round++)
            _plateaus.Place(group = Joined(group), noise.Span);
        return group;
    }

    private List<Plateau> Joined(List<Plateau> group)
    {
        // Each plateau keeps the index of its first part, and a step that of the plateau after it.
        Plateau?[] plateaus = [.. group];
        int[] before = new int[group.Count + 1], after = new int[group.Count];
        var steps = new Step?[group.Count + 1];
        var weakest = new PriorityQueue<Step, Step>();
        void Judge(int index)
        {
            if (index == 0 || index == plateaus.Length)
                return;
            var step = steps[index] = Measure(plateaus[before[index]]!, plateaus[index]!, index);
            if (step.Strength <= 1)
                weakest.Enqueue(step, step);
        }

        for (int k = 0; k < group.Count; k++)
        {
            (before[k], after[k]) = (k - 1, k + 1);
            Judge(k);
        }

        while (weakest.TryDequeue(out var step, out _))
        {
            if (steps[step.Index] != step)
                continue;
            int left = before[step.Index], next = after[step.Index];
            plateaus[left] = plateaus[left]!.Joined(plateaus[step.Index]!);
            (plateaus[step.Index], steps[step.Index], after[left], before[next]) = (null, null, next, left);
            Judge(left);
            Judge(next);
        }

        foreach (var step in steps)
            _margin = Math.Min(_margin, step?.Margin ?? Infinity);
        return [.. plateaus.OfType<Plateau>()];
    }

    private Step Measure(Plateau left, Plateau right, int index)
    {
        double height = Math.Abs(right.Mean - left.Mean), sign = Math.Sign(right.Mean - left.Mean);
        var (shorter, longer) = left.Size < right.Size ? (left, right) : (right, left);
        bool isLow = shorter.Mean < longer.Mean;
        double roughness = Math.Max(
            1, (left.Roughness + right.Roughness + PriorPoints) / (left.Length + right.Length - 2 + PriorPoints));
        double Noise(Plateau a, Plateau b, double factor) => _unit * Math.Sqrt(
            factor * (noise.Variance(a.Size, a.Weight, isLow) + noise.Variance(b.Size, b.Weight, isLow)));

        double one = left.Mean - baseline, other = right.Mean - baseline;
        double response = one * other > 0 ? Response * Math.Min(Math.Abs(one), Math.Abs(other)) : 0;
        var step = new Step(index, height, Noise(left, right, roughness), Waves(shorter) + response,
            OfAlleles(left.Imbalance, right.Imbalance));

        // Neither a loss of both copies nor a run that is too short for an episode has steps.
        if (Math.Max(left.Mean, right.Mean) < _plan.Map.Gone || IsTooShort(shorter))
            return step.Fallen();

        // Where whole copies are called, a plateau that is off the neutral level, by twice the waves, stands beside one
        // that is on it.
        if (relief is not null && step.Strength <= 1 && (Offset(left), Offset(right)) is var (a, b)
            && (a.Strength > b.Strength ? (a, b) : (b, a)) is var (far, near)
            && far.WithBias(2).Strength > 1 && near.Strength < Neutral && step.Strength > Neutral)
        {
            return far.WithBias(2, index);
        }

        int length = (int)(ArrayNoise.EdgeLength * noise.Span);
        Plateau last = _plateaus.Of(Math.Max(left.Start, left.End - length), left.End);
        Plateau first = _plateaus.Of(right.Start, Math.Min(right.End, right.Start + length));
        double jump = Math.Min(height, sign * (first.Mean - last.Mean));
        var edge = new Step(index, jump, Noise(last, first, roughness * noise.Edge), response);
        return edge.Strength > 1 && (step.Strength <= 1 || edge.Margin > step.Margin) ? edge : step;
    }

    /// <summary>The difference of two imbalances, or of one from the normal one, over what it must exceed.</summary>
    private double OfAlleles(Moments one, Moments? other)
    {
        if (_plan.Map.Alleles is not { } alleles || one.Count < Alleles.FewestSnps || other?.Count < Alleles.FewestSnps)
            return 0;
        double Variance(Moments own) => Math.Max(alleles.Sigma * alleles.Sigma, own.Scatter / own.Count) / own.Count;
        double unit = _unit / proposal.Solved.State.Sigma[0], excess = one.Mean - alleles.Normal;
        return other is { } second
            ? Math.Abs(one.Mean - second.Mean) / ((unit * Math.Sqrt(Variance(one) + Variance(second)))
                + alleles.Waves + (Response * Math.Max(0, Math.Min(excess, second.Mean - alleles.Normal))))
            : Math.Max(0, excess - alleles.Waves) / (unit * Math.Sqrt(Variance(one)));
    }

    private double Waves(Plateau plateau) => WaveHeight * noise.WaveOver(plateau.Size);

    private Step Offset(Plateau plateau) => new(
        0,
        Math.Abs(plateau.Mean - baseline),
        _unit * Math.Sqrt(noise.Variance(plateau.Size, plateau.Weight, plateau.Mean < baseline)),
        Waves(plateau),
        OfAlleles(plateau.Imbalance, null));

    /// <summary>Says which plateaus of a group are episodes, and joins the others.</summary>
    private List<Piece> Called(List<Plateau> group)
    {
        var offsets = group.ConvertAll(Offset);
        List<Piece> pieces = [];
        for (int k = 0; k < group.Count; k++)
        {
            var (plateau, offset) = (group[k], offsets[k]);
            _margin = Math.Min(_margin, offset.Strength > 1 ? offset.Margin : Infinity);
            bool isEpisode = offset.Strength > 1, isSlope = false;
            for (int j = Math.Max(0, k - 1); j <= Math.Min(group.Count - 1, k + 1); j++)
            {
                // Of two plateaus with a step between them only one is normal: that nearer the baseline.
                isEpisode |= offsets[j].Strength <= 1
                    && (_plan.Map.Alleles is null
                        ? offsets[j].Height < offset.Height
                        : offsets[j].Strength < offset.Strength);
                isSlope |= (group[j].Mean - baseline) / (plateau.Mean - baseline) > 1
                    && noise.Span > 1 && plateau.Size < Slope * noise.Span;
            }

            Add(pieces, new(plateau.Start, plateau.End, isEpisode && !isSlope && IsAskedFor(plateau)));
        }

        return WithoutShortNormals(pieces);
    }

    private bool IsAskedFor(Plateau plateau) =>
        _plan.IsAskedFor(plateau.Mean - baseline) && plateau.Length <= _plan.Rules.MaxEpisode && !IsTooShort(plateau);

    private bool IsTooShort(Plateau plateau) => plateau.Length < _plan.Rules.MinEpisode && !plateau.IsVoid;

    private static void Add(List<Piece> pieces, Piece piece)
    {
        if (!piece.IsEpisode && pieces is [.., { IsEpisode: false } last])
            pieces[^1] = last with { End = piece.End };
        else
            pieces.Add(piece);
    }

    /// <summary>
    /// Gives a normal segment that is shorter than allowed to the episode before it, or else after it.
    /// </summary>
    private List<Piece> WithoutShortNormals(List<Piece> pieces)
    {
        var rules = _plan.Rules;
        for (int k = pieces.Count - 1; k >= 0 && pieces.Count > 1; k--)
        {
            int other = k > 0 ? k - 1 : 1;
            var whole = new Piece(pieces[Math.Min(k, other)].Start, pieces[Math.Max(k, other)].End, true);
            if (pieces[k].IsEpisode || pieces[k].Length >= rules.MinNormal || whole.Length > rules.MaxEpisode)
                continue;
            pieces[other] = whole;
            pieces.RemoveAt(k);
        }

        return pieces;
    }

    /// <summary>A difference of levels, with what it must exceed.</summary>
    /// <param name="index">Where it lies among a group's steps.</param>
    /// <param name="height">The difference.</param>
    /// <param name="chance">What noise reaches; it grows with the root of the penalty.</param>
    /// <param name="bias">What the array adds, whatever the penalty.</param>
    /// <param name="alleles">The strength of the difference in imbalance.</param>
    private sealed class Step(
        int index, double height, double chance, double bias, double alleles = 0) : IComparable<Step>
    {
        public int Index => index;

        public double Height => height;

        /// <summary>It stands if this is above 1.</summary>
        public double Strength { get; private init; } =
            alleles > 0 ? Math.Sqrt((height / (chance + bias) * height / (chance + bias)) + (alleles * alleles))
            : height > 0 ? height / (chance + bias)
            : 0;

        /// <summary>The factor by which the penalty could grow before it would fall.</summary>
        public double Margin =>
            alleles > 0 ? Strength * Strength : (height - bias) * (height - bias) / (chance * chance);

        public Step WithBias(double times, int at = 0) => new(at, height, chance, times * bias, alleles);

        /// <summary>The same as one that falls before all others, the lowest of its kind first.</summary>
        public Step Fallen() => new(index, height, chance, bias) { Strength = -1 / height };

        public int CompareTo(Step? other) =>
            Strength != other!.Strength ? Strength.CompareTo(other.Strength) : index - other.Index;
    }
}

using Apelt.Noise;
using Apelt.Proposing;
using Apelt.Search;

namespace Apelt.Chances;

/// <summary>
/// The forward and backward recursions of a hidden Markov chain that is normal, or in one of eight kinds of episode.
/// An episode passes through up to four phases, so that its length clusters about its mean. The chain begins in its
/// steady state. Each step is scaled so that the forward value of the normal state is 1, which makes its backward value
/// its probability.
/// </summary>
internal sealed class Chain
{
    // The forward values are kept for this many points, and computed again for earlier ones.
    private const int Chunk = 2048;

    private const int Phases = 4;

    // One point cannot give more evidence than this, so that no product leaves the range of a double.
    private const double Certain = 30;

    private readonly Scores _scores;
    private readonly Vec _slope, _cost, _move, _stay, _isUp;
    private readonly State _entry, _steady;
    private readonly double _quiet, _returns, _switches, _far;

    /// <param name="scores">The points.</param>
    /// <param name="prior">The kinds.</param>
    /// <param name="shortest">The fewest points in an episode. Shorter ones would soak up the noise's tails.</param>
    public Chain(Scores scores, Prior prior, int shortest)
    {
        var (kinds, switching) = prior;
        Vec Each(Func<EpisodeKind, double> value) => Load(Array.ConvertAll(kinds, kind => value(kind)), 0);
        int Used(EpisodeKind kind) => (int)Math.Min(Math.Min(Phases, kind.Length), Math.Max(shortest, kind.Length / 2));
        State ByPhase(Func<EpisodeKind, int, double> value) => new(
            Each(kind => value(kind, 4)), Each(kind => value(kind, 3)),
            Each(kind => value(kind, 2)), Each(kind => value(kind, 1)));

        _scores = scores;
        _slope = Each(kind => scores.Tilt(kind.Level).Slope);
        _cost = Each(kind => scores.Tilt(kind.Level).Cost);
        _isUp = Below(Vec.Zero, Each(kind => kind.Level));
        _move = Each(kind => Used(kind) / kind.Length);
        _stay = All(1) - _move;
        _entry = ByPhase((kind, left) => left == Used(kind) ? kind.Rate : 0);
        _steady =
            ByPhase((kind, left) => left <= Used(kind) ? kind.Rate / (1 - switching) * kind.Length / Used(kind) : 0);
        (_quiet, _returns, _switches) = (1 - prior.Rate, 1 - switching, switching / prior.Rate);
        _far = Certain / Math.Sqrt(scores.Weight);
    }

    public static IEnumerable<RowRange> Chunks(RowRange range)
    {
        for (int start = range.Start; start < range.End; start += Chunk)
            yield return new(start, Math.Min(range.End, start + Chunk));
    }

    /// <summary>What some points of one group are expected to hold, given all of them.</summary>
    /// <param name="range">The points; at least one.</param>
    /// <param name="posterior">Takes each point's probabilities, if they are wanted.</param>
    /// <param name="work">Where progress goes.</param>
    public Tally Sweep(RowRange range, Posterior? posterior, Work work)
    {
        using var scratch = new Scratch();
        var steps = scratch.Rent<Step>(Chunk);
        RowRange[] chunks = [.. Chunks(range)];
        var checkpoints = new State[chunks.Length];
        var state = _steady;
        for (int k = 0; k < checkpoints.Length; k++)
        {
            work.ThrowIfCancelled();
            checkpoints[k] = state;
            Forward(chunks[k], ref state, steps);
        }

        Vec last = state.First + state.Second + state.Third + state.Last, share = All(1 / (1 + Total(last)));
        var back = new Back { Normal = share[0], Phases = new(share, share, share, share), Inside = last * share };
        var tally = new Tally { Episodes = back.Inside * All(-0.5) };
        for (int k = checkpoints.Length - 1; k >= 0; k--)
        {
            if (k < checkpoints.Length - 1)
                Forward(chunks[k], ref checkpoints[k], steps);
            Backward(chunks[k], ref back, steps, ref tally, posterior);
            work.Advance(posterior is null ? 0 : chunks[k].Length);
        }

        // An episode that one end of the range cuts off counts as half of one.
        tally.Episodes += back.Inside * All(0.5);
        return tally;
    }

    [MethodImpl(Hot)]
    private void Forward(RowRange chunk, ref State state, Span<Step> steps)
    {
        steps = steps[..chunk.Length];
        Emit(chunk, steps);
        var (first, second, third, last) = (state.First, state.Second, state.Third, state.Last);

        // Each point is scaled by the normal value of the one before, so that no step waits for its own division.
        double normal = 1, scale = 1;
        foreach (ref var step in steps)
        {
            Vec ending = last * _move, ratio = step.Ratio * All(scale);
            double ended = Total(ending), opening = normal + (ended * _switches);
            Vec free = All(opening);
            last = ratio * ((last * _stay) + (third * _move) + (free * _entry.Last));
            third = ratio * ((third * _stay) + (second * _move) + (free * _entry.Third));
            second = ratio * ((second * _stay) + (first * _move) + (free * _entry.Second));
            first = ratio * ((first * _stay) + (free * _entry.First));
            step.Ending = ending * All(scale);
            step.Free = opening * scale;
            normal = _quiet + (ended * (_returns * scale));
            step.Scale = scale = 1 / normal;
        }

        state = new(first * All(scale), second * All(scale), third * All(scale), last * All(scale));
    }

    [MethodImpl(Hot)]
    private void Emit(RowRange chunk, Span<Step> steps)
    {
        var values = _scores.Values.Span[chunk.Start..chunk.End];
        var weights = _scores.Weights.IsEmpty ? [] : _scores.Weights.Span[chunk.Start..chunk.End];
        double centre = _scores.Centre, inverse = 1 / _scores.Scale;
        for (int i = 0; i < steps.Length; i++)
        {
            ref var step = ref steps[i];
            (step.Score, step.Weight) = ((values[i] - centre) * inverse, weights.IsEmpty ? 1 : weights[i]);
            step.Ratio = Clamp(All(step.Weight) * ((_slope * All(step.Score)) - _cost), -Certain, Certain);
        }

        foreach (ref var step in steps)
            step.Ratio = Special.Exp(step.Ratio);
    }

    [MethodImpl(Hot)]
    private void Backward(RowRange chunk, ref Back back, Span<Step> steps, ref Tally tally, Posterior? posterior)
    {
        var (first, second, third, last) = (back.Phases.First, back.Phases.Second, back.Phases.Third, back.Phases.Last);
        var (normal, inside) = (back.Normal, back.Inside);
        for (int i = chunk.Length - 1; i >= 0; i--)
        {
            ref var step = ref steps[i];
            Vec ratio = step.Ratio * All(step.Scale);
            first *= ratio;
            second *= ratio;
            third *= ratio;
            last *= ratio;
            Vec begun =
                (first * _entry.First) + (second * _entry.Second) + (third * _entry.Third) + (last * _entry.Last);
            double carried = normal * step.Scale, begins = Total(begun);
            Vec ended = All((carried * _returns) + (begins * _switches));
            begun *= All(step.Free);
            if (posterior is null)
            {
                tally.Switches += begins * (step.Free - 1);
                tally.Add(normal, inside, begun, double.ClampNative(step.Score, -_far, _far), step.Weight);
            }
            else
            {
                posterior.Up[chunk.Start + i] = (float)Total(inside & _isUp);
                posterior.Down[chunk.Start + i] = (float)Total(inside - (inside & _isUp));
            }

            first = (first * _stay) + (second * _move);
            second = (second * _stay) + (third * _move);
            third = (third * _stay) + (last * _move);
            last = (last * _stay) + (ended * _move);
            inside += (step.Ending * ended) - begun;
            normal = (carried * _quiet) + begins;
        }

        back = new() { Normal = normal, Phases = new(first, second, third, last), Inside = inside };
    }

    /// <summary>A value for each phase of each kind.</summary>
    private readonly struct State(Vec first, Vec second, Vec third, Vec last)
    {
        public readonly Vec First = first, Second = second, Third = third, Last = last;
    }

    /// <summary>The backward values at a point, and the probability of each kind there.</summary>
    private struct Back
    {
        public State Phases;
        public Vec Inside;
        public double Normal;
    }

    /// <summary>What the backward recursion needs of one point.</summary>
    private struct Step
    {
        /// <summary>Each kind's likelihood ratio, and the forward value of its ending just before the point.</summary>
        public Vec Ratio, Ending;

        /// <summary>The forward value of being free to begin an episode, in units of the normal state's.</summary>
        public double Free;
        public double Scale, Score, Weight;
    }
}

using Apelt.Data;
using Apelt.Models;
using Apelt.Noise;
using Apelt.Proposing;

namespace Apelt.Chances;

/// <summary>
/// Learns the kinds of episode by expectation and maximisation. The normal state is refitted with them, since episodes
/// too faint for the search to find would otherwise count as noise.
/// </summary>
internal sealed class PriorLearner(Problem problem)
{
    // Samples grow by this factor until they hold this many episodes.
    private const int FirstSample = 1 << 15, Growth = 8, Plenty = 400;

    private const int MostRounds = 40, MostLaterRounds = 2;

    // The rates have settled when the episodes of all kinds would change by less than this share, and this many.
    private const double Tolerance = 0.02, FewEpisodes = 0.25;

    private readonly int _count = problem.Likelihood.Data.Count;

    /// <summary>The false discovery rate with its prior, which is learned unless it is given.</summary>
    public static (NormalState State, Penalty Penalty) Learn(Problem problem, NormalState state)
    {
        var penalty = problem.Plan.Penalty;
        if (penalty.IsKnown)
            return (state, penalty);
        (state, var prior) = new PriorLearner(problem).Learn(state);
        return (state, penalty with { Prior = prior });
    }

    private (NormalState State, Prior Prior) Learn(NormalState state)
    {
        var noise = new NoiseCheck(problem, state);
        var (scores, prior) = noise.IsRough
            ? Settle(RankScores.Of(problem.Likelihood, state, noise.Roughness), noise.Spread)
            : Settle(ModelScores.Of(problem.Likelihood, state), 1);
        return ((scores as ModelScores)?.State ?? state, prior with { Roughness = (scores as RankScores)?.Roughness });
    }

    /// <param name="scores">The first scores.</param>
    /// <param name="spread">The standard deviation that normal scores are to have.</param>
    private (Scores Scores, Prior Prior) Settle(Scores scores, double spread)
    {
        var kinds = new KindLearner(problem, scores, Math.Min(_count, FirstSample));
        var (prior, tally, leastScale) = (kinds.First, default(Tally), scores.Scale / 4);
        for (long size = FirstSample; ; size *= Growth)
        {
            var runs = Runs((int)Math.Min(size, _count));
            for (int round = 0; round < (size == FirstSample ? MostRounds : MostLaterRounds); round++)
            {
                var (chain, old, before) = (new Chain(scores, prior, problem.Rules.MinEpisode), scores, prior);
                tally = problem.Work.Map(runs, Math.Min(size, _count), run => chain.Sweep(run, null, problem.Work))
                    .Aggregate((a, b) => a + b);
                scores = Refit(scores, tally, spread, leastScale);
                prior = kinds.Refit(tally, old, scores);
                double moved = before.Kinds.Zip(prior.Kinds, (a, b) => Math.Abs(a.Rate - b.Rate)).Sum();
                if (moved * tally.NormalPoints < FewEpisodes + (Tolerance * Total(tally.Episodes)))
                    break;
            }

            // A large sample that is a good part of the series leaves few episodes unseen.
            if (size * (size == FirstSample ? 1 : Growth) >= _count || Total(tally.Episodes) >= Plenty)
                return (scores, prior);
        }
    }

    /// <summary>Chunks that are swept apart count the episodes as well, at two thirds of the work.</summary>
    private RowRange[] Runs(int size) =>
    [
        .. Sample.Of(_count, size).SelectMany(run => problem.Likelihood.Data.Groups
            .SelectMany(group => Chain.Chunks(new(Math.Max(run.Start, group.Start), Math.Min(run.End, group.End))))),
    ];

    /// <summary>The scores about the normal points' own mean and spread, as far as the plan estimates those.</summary>
    private Scores Refit(Scores scores, Tally tally, double spread, double leastScale)
    {
        if (tally.NormalPoints < (0.1 * Total(tally.Points)) + 2)
            return scores;
        bool movesCentre = problem.Plan.Baseline == Baseline.Auto || scores is RankScores;
        double centre = movesCentre ? scores.Centre + (scores.Scale * tally.Mean) : scores.Centre;
        double variance = movesCentre ? tally.Variance : tally.Squares / tally.NormalPoints;

        // Where most values tie, the rest must not all become episodes.
        double scale = Math.Max(leastScale, scores.Scale * Math.Sqrt(Math.Max(0, variance)) / spread);
        if (scores is RankScores ranked)
            return new RankScores(ranked.Values, ranked.Roughness with { Centre = centre, Scale = scale });

        var state = ((ModelScores)scores).State;
        return ModelScores.Of(problem.Likelihood, state with
        {
            Baseline = movesCentre ? [problem.Likelihood.ClampBaseline(centre)] : state.Baseline,
            Sigma = problem.Plan.Sigma == Sigma.Auto ? [scale] : state.Sigma,
        });
    }
}

using Apelt.Noise;
using Apelt.Proposing;

namespace Apelt.Chances;

/// <summary>The first guess at a series' kinds of episode, and the step to a better one.</summary>
internal sealed class KindLearner
{
    // Each kind is taken to have had this many episodes in the series, and this many of its first level and length.
    private const double Unseen = 0.1, Anchor = 1.5;

    private const double FirstSwitching = 0.25;

    // The evidence of a typical episode: at first, that at the edge of what can be found. A kind with less than the
    // least could not be told from the noise.
    private const double FirstEvidence = 18, LeastEvidence = 9;

    private readonly int _count, _shortest;

    /// <summary>Rare kinds on each side, from short and high to long and faint.</summary>
    /// <param name="problem">The points and the limits.</param>
    /// <param name="scores">Their first scores.</param>
    /// <param name="sample">The number of points that are looked at first.</param>
    public KindLearner(Problem problem, Scores scores, int sample)
    {
        (_count, _shortest) = (problem.Likelihood.Data.Count, problem.Rules.MinEpisode);
        int each = problem.Plan.Info.OneSided ? Width : Width / 2;
        double shortest = _shortest + 1;
        double longest = Math.Max(2 * shortest, Math.Max(Math.Min(256, _count / 20.0), _count / 50.0));
        EpisodeKind Guess(int k)
        {
            double length = shortest * Special.Pow(longest / shortest, k % each / (each - 1.0));
            double level = (k < each ? 1 : -1) * Math.Sqrt(LeastEvidence / length / scores.Weight);
            return Discernible(new(level, length, Unseen / sample), scores, FirstEvidence);
        }

        First = new([.. Enumerable.Range(0, Width).Select(Guess)], FirstSwitching);
    }

    public Prior First { get; }

    /// <param name="tally">What a sample is expected to hold.</param>
    /// <param name="old">The scores that were counted.</param>
    /// <param name="scores">Those to which the result refers.</param>
    public Prior Refit(Tally tally, Scores old, Scores scores)
    {
        double share = (tally.NormalPoints + Total(tally.Points)) / _count, all = Math.Max(0, Total(tally.Episodes));
        double switching = (Math.Min(tally.Switches, all) + (Anchor * FirstSwitching)) / (all + Anchor);
        double chances = Math.Max(tally.NormalPoints, 2 * (all + 1));
        EpisodeKind Refitted(EpisodeKind first, int k)
        {
            double episodes = Math.Max(0, tally.Episodes[k]), weight = Anchor * first.Length * old.Weight;
            double level = (tally.Sum[k] + (weight * first.Level)) / (tally.Weight[k] + weight);
            level = ((level * old.Scale) + old.Centre - scores.Centre) / scores.Scale;

            // An episode must not vouch for itself, so about one is left out of the rate.
            double others = episodes * episodes / (episodes + 1);
            var kind = new EpisodeKind(
                level * first.Level > 0 ? level : first.Level,
                (tally.Points[k] + (Anchor * first.Length)) / (episodes + Anchor),
                Math.Max(1e-15, (others + (Unseen * share)) * (1 - switching) / chances));
            return Discernible(kind, scores, LeastEvidence);
        }

        return new([.. First.Kinds.Select(Refitted)], switching);
    }

    /// <summary>The same kind, made higher and then longer until its episodes have some evidence.</summary>
    private EpisodeKind Discernible(EpisodeKind kind, Scores scores, double evidence)
    {
        double level = scores.Possible(kind.Level), length = Math.Max(kind.Length, _shortest + 0.5);
        while (scores.Evidence(level) * length < evidence && scores.Possible(level * 1.03) / level > 1)
            level = scores.Possible(level * 1.03);
        double needed = Math.Min(1e3 * _count, evidence / Math.Max(1e-300, scores.Evidence(level)));
        return kind with { Level = level, Length = Math.Max(length, needed) };
    }
}

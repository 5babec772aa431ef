using Apelt.Data;
using Apelt.Exploring;
using Apelt.Genome;
using Apelt.Noise;
using Apelt.Options;
using Apelt.Outliers;
using Apelt.Proposing;
using Apelt.Search;

namespace Apelt.CopyNumber;

/// <summary>
/// The estimates for copy number, from one search: judge its steps, measure the noise and the neutral level on what
/// stands, and repeat.
/// </summary>
internal static class StepEstimator
{
    private const int MostRounds = 4;

    // The places of the sex chromosomes among the lists of votes.
    private const int OfX = 1, OfY = 2;

    // Beside a true step the levels differ as much as they do overall; on the slope of a wave, by about three quarters.
    private const double Abrupt = 0.88;

    // Even long stretches of one copy number differ by this share of the noise.
    private const double LeastError = 0.055;

    /// <summary>The plan, with nothing left to estimate that needs a search.</summary>
    /// <param name="observed">The points.</param>
    /// <param name="asked">The plan as it was asked for.</param>
    /// <param name="plan">Its pilot.</param>
    /// <param name="work">Where progress and counts go.</param>
    public static Plan Settle(Observations observed, Plan asked, Plan plan, Work work)
    {
        var all = asked.Info.Bind(asked.Map.Apply(observed));
        var (decider, adjusted) = (new StepDecider(), new Adjusted(observed, new([], []), all, [], all));
        if ((plan.OutlierThreshold ?? Suspects.RareSize(plan.Info, observed)) is < Infinity and var size)
            adjusted = decider.SetAside(adjusted, Suspects.Find(all, Suspects.Noise(all), size, true), plan, null);
        var (likelihood, state) = (adjusted.Searched, FirstEstimates.Of(plan, adjusted.Searched));
        var noise = new ArrayNoise(Math.Max(1, plan.Reads?.Rows ?? 1), 1, 0, 1, 0, 0);
        var rules = decider.Penalised(plan, likelihood.Data).Scaled(noise.Search);
        using var proposal = AlleleSearch.Of(adjusted, new(plan, likelihood, rules, work), state);
        var (plateaus, baseline) = (new Plateaus(proposal), state.Baseline[0]);
        var proposed = plateaus.Proposed();
        List<List<Plateau>> Judged() => proposed.ConvertAll(new StepJudge(proposal, noise, baseline).Standing);

        // Waves that are cut into steps leave no trace in the residuals, and steps that are left in look like waves.
        // So the rounds end near where they start, and the shape of the steps must say where that is.
        var groups = Judged();
        bool areWaves = !AreAbrupt(groups, plateaus);
        if (areWaves)
            groups = groups.ConvertAll(group => new List<Plateau> { group.Aggregate((a, b) => a.Joined(b)) });

        var learner = new ArrayNoiseLearner(proposal, noise.Span);
        var (map, refits) = (plan.Map, plan.Baseline.Values is null && plan.Baseline != Baseline.Plugin);
        List<Vote>[] votes = [];
        for (int round = 0; round < MostRounds; round++)
        {
            work.ThrowIfCancelled();
            var (old, measured) = (groups, learner.Learn(groups));
            noise = round == 0 && areWaves ? measured with { Up = 0, Down = 0 } : measured;
            votes = Votes(groups = Judged(), proposal, noise);
            if (refits && Array.Find(votes, own => own.Count > 0) is { } common)
                baseline = NeutralLevel.Of(common);
            if (round > 0 && groups.SelectMany(group => group).SequenceEqual(old.SelectMany(group => group)))
                break;
        }

        double Offset(double rough, List<Vote> own) => own.Count > 0 ? rough + NeutralLevel.Of(own) - baseline : rough;
        var karyotype = map.Karyotype;
        karyotype = karyotype with { X = Offset(karyotype.X, votes[OfX]), Y = Offset(karyotype.Y, votes[OfY]) };
        return asked with
        {
            Baseline = asked.Baseline == Baseline.Auto ? baseline : asked.Baseline,
            Sigma = asked.Sigma == Sigma.Auto ? state.Sigma[0] : asked.Sigma,
            Noise = asked.LearnsSteps ? noise : asked.Noise,
            LearnsSteps = false,
            Map = map with { Karyotype = karyotype },
        };
    }

    /// <summary>
    /// Whether most steps are as high between the nearest quarters of their plateaus as between the whole.
    /// </summary>
    private static bool AreAbrupt(List<List<Plateau>> groups, Plateaus plateaus)
    {
        int balance = 0;
        foreach (var group in groups)
        {
            for (int k = 1; k < group.Count; k++)
            {
                var (left, right) = (group[k - 1], group[k]);
                double near = plateaus.Of(right.Start, right.Start + Math.Max(1, right.Length / 4)).Mean
                    - plateaus.Of(left.End - Math.Max(1, left.Length / 4), left.End).Mean;
                balance += near / (right.Mean - left.Mean) > Abrupt ? 1 : -1;
            }
        }

        return balance >= 0;
    }

    /// <summary>
    /// The plateaus' levels: of all that share the baseline, and of X and of Y where these have their own.
    /// </summary>
    private static List<Vote>[] Votes(List<List<Plateau>> groups, Proposal proposal, ArrayNoise noise)
    {
        var (map, adjusted, sigma) = (proposal.Problem.Plan.Map, proposal.Adjusted, proposal.Solved.State.Sigma[0]);
        List<Vote>[] votes = [[], [], []];
        foreach (var group in groups)
        {
            int point = adjusted.Observed.PointAt(adjusted.Searched.Data.Row(group[0].Start));
            int own = map.KindOf(adjusted.Observed.GroupOf(point)) switch
            {
                ChromosomeKind.X when map.Karyotype.HasOwnX => OfX,
                ChromosomeKind.Y when map.Karyotype.HasOwnY => OfY,
                _ => 0,
            };
            foreach (var plateau in group.FindAll(plateau => plateau.Mean > map.Gone))
            {
                double variance = (noise.Span + (LeastError * LeastError * plateau.Length)) / plateau.Weight;
                double error = Math.Sqrt((variance * sigma * sigma) + (noise.Wave * noise.Wave / 4));
                votes[own].Add(new(plateau.Mean, error, plateau.Weight));
            }
        }

        return votes;
    }
}

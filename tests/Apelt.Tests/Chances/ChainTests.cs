using Apelt.Chances;
using Apelt.Models;
using Apelt.Noise;
using Apelt.Options;
using Apelt.Proposing;
using Apelt.Simulation;

namespace Apelt.Tests.Chances;

public class ChainTests
{
    private const int Phases = 4, States = 1 + (8 * Phases);

    [Theory, InlineData(1), InlineData(2), InlineData(70), InlineData(2048), InlineData(4500)]
    public void The_probabilities_are_those_of_the_plain_recursions(int n)
    {
        var random = new SeededRandom(n);
        EpisodeKind Any(int k) =>
            new(random.Sign() * random.Uniform(0.2, 2), random.Uniform(1, 2 << k), random.Uniform(1e-4, 0.02));
        var prior = new Prior([.. Enumerable.Range(0, 8).Select(Any)], random.Uniform(0, 0.5));
        double[] values = Draws.Values(Model.Mean, Samples.Effects(random, n), random);
        double[] weights = Draws.Each(n, () => random.Uniform(0.5, 1.5));
        var likelihood = ModelInfo.Of(Model.Mean).Bind(new([values], weights, default, [0, n], null));
        var chain = new Chain(ModelScores.Of(likelihood, new([0], [1])), prior, shortest: 1);
        var posterior = new Posterior(likelihood.Data);
        chain.Sweep(new(0, n), posterior, new());
        var tally = chain.Sweep(new(0, n), null, new());

        double[][] plain = Plain(prior, values, weights);
        double Share(int i, int kind) => plain[i].Skip(1 + (kind * Phases)).Take(Phases).Sum();
        for (int i = 0; i < n; i++)
        {
            double up = Enumerable.Range(0, 8).Where(k => prior.Kinds[k].Level > 0).Sum(k => Share(i, k));
            Assert.Equal(up, posterior.Up[i], 1e-6);
            Assert.Equal(1 - plain[i][0] - up, posterior.Down[i], 1e-6);
        }

        Assert.Equal(plain.Sum(row => row[0]), tally.NormalPoints, 1e-6);
        for (int k = 0; k < 8; k++)
            Assert.Equal(Enumerable.Range(0, n).Sum(i => Share(i, k) * weights[i] * values[i]), tally.Sum[k], 1e-6);
    }

    [Theory]
    [InlineData(Model.Mean), InlineData(Model.Poisson), InlineData(Model.Binomial)]
    [InlineData(Model.Exponential), InlineData(Model.PValue)]
    public void The_tilt_is_the_models_own_likelihood_ratio(Model model)
    {
        var series = Draws.Series(model, 1, [.. Enumerable.Repeat(1.0, 50)], new(1));
        var plan = new Plan(Draws.Known(model), 1);
        var likelihood = plan.Info.Bind(plan.Read(series));
        var scores = ModelScores.Of(likelihood, plan.KnownState);
        var costs = likelihood.Costs(plan.KnownState, Allowed.Any);
        double level = (likelihood.Overall.Mean - scores.Centre) / scores.Scale;
        Assert.Equal(costs.Of(new(0, 50, false)) - costs.Of(new(0, 50, true)), 50 * scores.Evidence(level), 1e-8);
    }

    /// <summary>Each point's probability of each state, from the chain's whole matrix.</summary>
    private static double[][] Plain(Prior prior, double[] values, double[] weights)
    {
        double[,] step = new double[States, States];
        double[] start = new double[States];
        (step[0, 0], start[0]) = (1 - prior.Rate, 1);
        int Used(EpisodeKind kind) => (int)Math.Clamp(kind.Length / 2, 1, Phases);
        foreach (var (k, kind) in prior.Kinds.Index())
        {
            int first = 1 + (k * Phases), last = first + Used(kind) - 1;
            double move = Used(kind) / kind.Length;
            step[0, first] = kind.Rate;
            for (int state = first; state <= last; state++)
            {
                start[state] = kind.Rate / (1 - prior.Switching) / move;
                step[state, state] += 1 - move;
                step[state, state < last ? state + 1 : 0] += state < last ? move : move * (1 - prior.Switching);
            }

            foreach (var (j, next) in prior.Kinds.Index())
                step[last, 1 + (j * Phases)] += move * prior.Switching * next.Rate / prior.Rate;
        }

        double Ratio(int i, int state) => state > 0 && prior.Kinds[(state - 1) / Phases].Level is var level
            ? Math.Exp(weights[i] * level * (values[i] - (level / 2)))
            : 1;
        double[] Scaled(Func<int, double> value)
        {
            double[] all = [.. Enumerable.Range(0, States).Select(value)];
            double sum = all.Sum();
            return Array.ConvertAll(all, x => x / sum);
        }

        double Sum(Func<int, double> term) => Enumerable.Range(0, States).Sum(term);
        double[][] rows = new double[values.Length][];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = Scaled(to =>
                Ratio(i, to) * (i == 0 ? start[to] : Sum(from => rows[i - 1][from] * step[from, to])));
        }

        double[] back = Scaled(_ => 1);
        for (int i = rows.Length - 1; i >= 0; i--)
        {
            double[] forward = rows[i], weighed = Scaled(state => Ratio(i, state) * back[state]);
            rows[i] = Scaled(state => forward[state] * back[state]);
            back = Scaled(from => Sum(to => step[from, to] * weighed[to]));
        }

        return rows;
    }
}

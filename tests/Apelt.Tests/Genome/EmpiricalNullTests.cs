using Apelt.Numerics;
using Apelt.Simulation;

namespace Apelt.Tests.Genome;

public class EmpiricalNullTests
{
    [Theory, InlineData(null, false), InlineData(0.05, false), InlineData(null, true), InlineData(0.05, true)]
    public void Inflated_and_correlated_tests_seldom_give_a_call(double? rate, bool isSigned) => Assert.InRange(
        Enumerable.Range(0, 60).Count(seed => Screen(seed, 0, isSigned).Detect(Tests(rate)).Episodes.Count > 0), 0,
            6);

    [Theory, InlineData(null, false), InlineData(0.05, false), InlineData(null, true)]
    public void Clusters_are_found_among_them(double? rate, bool isSigned)
    {
        var episodes = Screen(1, 5, isSigned).Detect(Tests(rate)).Episodes;

        Assert.Equal([1, 2, 3, 4], episodes.Select(episode => (episode.Start + 5) / 1000));
        Assert.All(episodes, episode => Assert.InRange(episode.Count, 12, 20));
    }

    private static DetectionOptions Tests(double? rate) =>
        new() { Model = Model.PValue, Penalty = rate is double q ? Penalty.ForFdr(q) : null };

    /// <summary>5,000 two-sided tests, inflated by 1.3, with 15 shifted ones at every thousandth.</summary>
    private static Series Screen(int seed, double shift, bool isSigned)
    {
        var (random, noise) = (new SeededRandom(seed), 0.0);
        double[] scores = new double[5000];
        for (int i = 0; i < scores.Length; i++)
        {
            noise = (0.5 * noise) + (Math.Sqrt(0.75) * random.Normal());
            scores[i] = (1.3 * noise) + (i >= 1000 && i % 1000 < 15 ? shift : 0);
        }

        return new(Array.ConvertAll(scores, Special.TwoSidedTail))
        {
            Signs = isSigned ? scores : default,
            Positions = new()
            {
                Name = "position",
                Kind = PositionKind.Genomic,
                Values = scores.Select((_, i) => 50.0 * i).ToArray(),
            },
        };
    }
}

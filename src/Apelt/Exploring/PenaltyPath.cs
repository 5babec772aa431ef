using Apelt.Judging;
using Apelt.Proposing;
using Apelt.Search;

namespace Apelt.Exploring;

/// <summary>
/// CROPS (Haynes, Eckley and Fearnhead, 2017). A segmentation's objective is a line in the penalties' scale, so a
/// better one between two optima, if there is any, shows where their lines cross.
/// </summary>
internal static class PenaltyPath
{
    /// <summary>Each result by ascending scale, with an optimum that leads to it.</summary>
    /// <param name="central">The objective at scale 1.</param>
    /// <param name="scales">The range of scales.</param>
    /// <param name="judge">Gives the verdict on an optimum at a scale.</param>
    public static List<(double From, double To, Solution Solution, Verdict Verdict)> Trace(
        Proposal central, (double Min, double Max) scales, Func<double, Solution, Verdict> judge)
    {
        var (_, likelihood, rules, work) = central.Problem;
        List<(double From, double To, Solution Solution, Verdict Verdict)> steps = [];
        foreach (var (from, to, solution) in Optima(central.Costs, likelihood.Data.Borders, rules, scales, work))
        {
            // The thresholds grow with the penalties, so episodes also fall while the candidates stay the same.
            double scale = from;
            do
            {
                double just = scale * (1 + 1e-9);
                var verdict = judge(just, solution);
                double end = Math.Min(to, just * verdict.Margin);
                if (steps is [.., var last] && last.Verdict.Pieces.SequenceEqual(verdict.Pieces))
                    steps[^1] = last with { To = end };
                else
                    steps.Add((scale, end, solution, verdict));
                scale = end;
            }
            while (scale < to);
        }

        return steps;
    }

    /// <summary>Each optimal segmentation, with its penalties at scale 1, by ascending scale.</summary>
    private static List<(double From, double To, Solution Solution)> Optima(
        Costs costs, int[] borders, Rules rules, (double Min, double Max) scales, Work work)
    {
        Solution At(double scale)
        {
            var solution = costs.Solve(borders, rules.Scaled(scale), work);
            return solution with { Penalty = solution.Pieces.Sum(piece => rules.Penalty(piece.IsEpisode)) };
        }

        var steps = new List<(double From, double To, Solution Solution)>();
        var (from, left) = (scales.Min, At(scales.Min));
        var pending = new Stack<Solution>([At(scales.Max)]);
        while (pending.TryPeek(out var right))
        {
            if (left.Penalty - right.Penalty <= 1e-9 * left.Penalty)
            {
                pending.Pop();
                continue;
            }

            double cross = Math.Clamp((right.Cost - left.Cost) / (left.Penalty - right.Penalty), from, scales.Max);
            var middle = At(cross);
            double gain = left.Cost - middle.Cost + (cross * (left.Penalty - middle.Penalty));
            if (gain > 1e-9 && middle.Penalty < left.Penalty && middle.Penalty > right.Penalty)
            {
                pending.Push(middle);
                continue;
            }

            if (cross > from)
                steps.Add((from, cross, left));
            (from, left) = (cross, pending.Pop());
        }

        if (from < scales.Max || steps.Count == 0)
            steps.Add((from, scales.Max, left));
        return steps;
    }
}

using Apelt.Proposing;

namespace Apelt.Exploring;

/// <summary>Samples the profile F(θ) for a picture.</summary>
internal static class ProfileCurve
{
    public const int Samples = 2 * (Across + Near);

    // Points over the whole range of the segments' levels, and more around the minimum, where F is steepest.
    private const int Across = 40,
        Near = 20;

    public static BaselineProfile Of(Problem problem, Solved best)
    {
        var plugin =
            problem.Solve(best.State with { Baseline = FirstEstimates.Plugin(problem.Likelihood, exact: true) });
        ProfilePoint[] marked = [Point(plugin), Point(LocalBaseline.Descend(problem, plugin)), Point(best)];

        var (longest, error) = (best.Longest, problem.BaselineError(best));
        double[] levels =
        [
            .. marked.Select(point => point.Baseline),
            .. best
                .Solution.Pieces.Where(piece => piece.Length * 20 >= longest.Length)
                .Select(piece => problem.Fit(piece, best.State).BaselineParameter[0]),
        ];
        double margin = Math.Max(10 * error, (levels.Max() - levels.Min()) / 8), low = levels.Min() - margin,
            high = levels.Max() + margin;
        double[] grid =
        [
            .. Enumerable
                .Range(0, 2 * Across)
                .Select(i => low + ((high - low) * i / ((2 * Across) - 1)))
                .Concat(Enumerable.Range(-Near, 2 * Near).Select(i => best.Baseline + ((i + 0.5) * error / 2)))
                .Select(problem.Likelihood.ClampBaseline),
        ];
        var curve = problem.Work.Map(grid, problem.Likelihood.Data.Count, x =>
            Point(problem.Solve(best.State with { Baseline = [x] }))
        );

        double constant = problem.Likelihood.Constant;
        ProfilePoint Whole(ProfilePoint point) => point with { Objective = point.Objective + constant };
        return new()
        {
            Curve =
            [
                .. marked
                    .Concat(curve)
                    .DistinctBy(point => point.Baseline)
                    .OrderBy(point => point.Baseline)
                    .Select(Whole),
            ],
            Plugin = Whole(marked[0]),
            Local = Whole(marked[1]),
            Global = Whole(marked[2]),
        };
    }

    private static ProfilePoint Point(Solved solved) =>
        new(solved.Baseline, solved.Objective, solved.Solution.Pieces.Count(piece => piece.IsEpisode));
}

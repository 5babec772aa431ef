namespace Apelt.Tests.Exploring;

public class PathTests
{
    [Theory, MemberData(nameof(Samples.Models), MemberType = typeof(Samples))]
    public void The_path_agrees_with_direct_runs_inside_each_range(Model model, int columns) =>
        Compare(Designs.Series("dense", 600, model, columns), Draws.Known(model));

    [Theory, InlineData(0), InlineData(0.6)]
    public void It_does_so_where_candidates_are_judged(double rho)
    {
        var noise = Draws.Autoregressive(2000, rho, new(1));
        Compare(new(noise.Select((z, i) => i % 250 < 20 ? z + 2 + (i / 500.0) : z).ToArray()), new());
    }

    private static void Compare(Series series, DetectionOptions options)
    {
        var basis = series.Detect(options);
        var steps = Detector.Path(series, 0.3, 6, options, null, TestContext.Current.CancellationToken);

        var unscaled = (Normal: basis.Settings.Penalty!.Normal!.Value, Episode: basis.Settings.Penalty.Episode!.Value);
        Assert.InRange(steps.Count, 3, 200);
        Assert.Equal([0.3, .. steps.Select(s => s.MaxScale)], [.. steps.Select(s => s.MinScale), 6]);
        foreach (var step in steps)
        {
            foreach (double share in new[] { 0.02, 0.5, 0.98 })
            {
                double scale = step.MinScale + (share * (step.MaxScale - step.MinScale));
                var direct = series.Detect(
                    basis.Settings with
                    {
                        Penalty = Penalty.Of(scale * unscaled.Normal, scale * unscaled.Episode),
                    });
                Assert.Equal(step.Detection.Spans(), direct.Spans());
                if (share == 0.5)
                    Assert.Equal(direct.Objective, step.Detection.Objective, 1e-6);
            }
        }
    }
}

using Apelt.Data;
using Apelt.Exploring;
using Apelt.Learning;
using Apelt.Options;
using Apelt.Results;
using Apelt.Search;

namespace Apelt;

/// <summary>Finds the episodes in which a series leaves its normal state. All methods are thread-safe.</summary>
/// <example>
/// <code>
/// foreach (var episode in Detector.Detect(values).Episodes)
///     Console.WriteLine($"{episode.Start}..{episode.End}: {episode.Shift:F2}");
/// </code>
/// </example>
public static class Detector
{
    /// <summary>Finds the optimal segmentation of some values.</summary>
    /// <param name="values">The values in order; NaN marks a missing one.</param>
    /// <param name="options">How to look for episodes; the robust defaults when null.</param>
    /// <param name="progress">Told the share of the work done, from 0 to 1, on any thread.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="SeriesException">The values cannot be analysed.</exception>
    /// <exception cref="ArgumentException">
    /// An option is wrong; <see cref="ArgumentException.ParamName"/> is its name.
    /// </exception>
    /// <exception cref="OperationCanceledException">The work was stopped.</exception>
    public static unsafe Detection Detect(
        ReadOnlySpan<double> values,
        DetectionOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        fixed (double* first = values)
        {
            using var pinned = new PinnedMemory(first, values.Length);
            return Run(new(pinned.Memory), options, progress, DetectionBuilder.Build, 0, cancellationToken);
        }
    }

    /// <summary>Finds the optimal segmentation of a series with groups, weights, times or several columns.</summary>
    /// <param name="series">The series.</param>
    /// <param name="options">How to look for episodes; the robust defaults when null.</param>
    /// <param name="progress">Told the share of the work done, from 0 to 1, on any thread.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <inheritdoc path="/exception"
    ///     cref="Detect(ReadOnlySpan{double}, DetectionOptions?, IProgress{double}?, CancellationToken)"/>
    public static Detection Detect(
        Series series,
        DetectionOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        Run(
            series,
            options,
            progress,
            DetectionBuilder.Build,
            0,
            cancellationToken
        );

    /// <summary>
    /// Finds every segmentation that is optimal as both penalties are multiplied by a scale. The baseline, sigma and
    /// outliers stay those of scale 1.
    /// </summary>
    /// <param name="series">The series.</param>
    /// <param name="minScale">The least scale, above zero.</param>
    /// <param name="maxScale">The greatest scale.</param>
    /// <param name="options">How to look for episodes; the robust defaults when null.</param>
    /// <param name="progress">Told the share of the work done, from 0 to 1, on any thread.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The segmentations by ascending scale. Their ranges tile the given one.</returns>
    /// <inheritdoc path="/exception"
    ///     cref="Detect(ReadOnlySpan{double}, DetectionOptions?, IProgress{double}?, CancellationToken)"/>
    public static IReadOnlyList<PathStep> Path(
        Series series,
        double minScale,
        double maxScale,
        DetectionOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        OptionRules.Require(minScale is > 0 and < Infinity, nameof(minScale), "must be a finite number above zero");
        OptionRules.Require(
            maxScale >= minScale && maxScale < 1e100,
            nameof(maxScale),
            "must be finite and no less than the least scale"
        );
        return Run(
            series,
            options,
            progress,
            outcome => PathSteps(outcome, minScale, maxScale),
            moreSolves: 40,
            cancellationToken
        );
    }

    /// <summary>
    /// Traces the least objective as a function of the baseline, for a model with one baseline parameter.
    /// </summary>
    /// <param name="series">The series.</param>
    /// <param name="options">How to look for episodes; its baseline is ignored.</param>
    /// <param name="progress">Told the share of the work done, from 0 to 1, on any thread.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <inheritdoc path="/exception"
    ///     cref="Detect(ReadOnlySpan{double}, DetectionOptions?, IProgress{double}?, CancellationToken)"/>
    public static BaselineProfile Profile(
        Series series,
        DetectionOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        options = (options ?? new()) with { Baseline = Baseline.Profile };
        return Run(
            series,
            options,
            progress,
            outcome => ProfileCurve.Of(outcome.Estimate.Problem, outcome.Estimate.Solved),
            ProfileCurve.Samples,
            cancellationToken
        );
    }

    private static T Run<T>(
        Series series,
        DetectionOptions? options,
        IProgress<double>? progress,
        Func<Outcome, T> finish,
        int moreSolves,
        CancellationToken cancellationToken
    )
    {
        ArgumentNullException.ThrowIfNull(series);
        var plan = new Plan(options ?? new(), series.Columns.Count);
        var work = new Work(plan.Options.MaxThreads ?? Environment.ProcessorCount, progress, cancellationToken);
        work.ThrowIfCancelled();
        work.Expect((long)series.Length * (plan.ExpectedSolves + moreSolves));
        T result = finish(Pipeline.Run(series, plan, work));
        work.Finish();
        return result;
    }

    private static List<PathStep> PathSteps(Outcome outcome, double minScale, double maxScale)
    {
        var (problem, state) = (outcome.Estimate.Problem, outcome.Estimate.Solved.State);
        var costs = problem.Costs(state);
        return PenaltyPath
            .Trace(costs, problem.Likelihood.Data.Borders, problem.Rules, (minScale, maxScale), problem.Work)
            .ConvertAll(step =>
            {
                double scale = (step.From + step.To) / 2;
                var estimate = outcome.Estimate with
                {
                    Problem = problem with { Rules = problem.Rules.Scaled(scale) },
                    Solved = new(state, step.Solution with { Penalty = step.Solution.Penalty * scale }),
                    Gap = null,
                };
                return new PathStep(
                    step.From,
                    step.To,
                    DetectionBuilder.Build(outcome with { Estimate = estimate }, costs)
                );
            });
    }
}

using Apelt.Data;
using Apelt.Exploring;
using Apelt.Options;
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
    /// <param name="progress">Receives the share of the work done, from 0 to 1, on any thread.</param>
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
        CancellationToken cancellationToken = default)
    {
        fixed (double* first = values)
        {
            using var pinned = new PinnedMemory(first, values.Length);
            return Run(new(pinned.Memory), options, progress, run => run.Detect(), 0, cancellationToken);
        }
    }

    /// <summary>Finds the optimal segmentation of a series with groups, weights, times or several columns.</summary>
    /// <param name="series">The series.</param>
    /// <param name="options">How to look for episodes; the robust defaults when null.</param>
    /// <param name="progress">Receives the share of the work done, from 0 to 1, on any thread.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <inheritdoc path="/exception"
    ///     cref="Detect(ReadOnlySpan{double}, DetectionOptions?, IProgress{double}?, CancellationToken)"/>
    public static Detection Detect(
        Series series,
        DetectionOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Run(series, options, progress, run => run.Detect(), 0, cancellationToken);

    /// <summary>
    /// Learns all that <c>Detect</c> would estimate from a series. With the result as
    /// <see cref="DetectionOptions.Fit"/>, this series gives the same detection, and other rows are judged by it.
    /// </summary>
    /// <inheritdoc cref="Detect(Series, DetectionOptions?, IProgress{double}?, CancellationToken)"/>
    public static Fit Learn(
        Series series,
        DetectionOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Run(series, options, progress, run => run.Learn(), 0, cancellationToken);

    /// <summary>
    /// Finds every segmentation that is optimal as both penalties are multiplied by a scale. The baseline, sigma and
    /// outliers stay those of scale 1.
    /// </summary>
    /// <param name="series">The series.</param>
    /// <param name="minScale">The least scale, above zero.</param>
    /// <param name="maxScale">The greatest scale.</param>
    /// <param name="options">How to look for episodes; the robust defaults when null.</param>
    /// <param name="progress">Receives the share of the work done, from 0 to 1, on any thread.</param>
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
        CancellationToken cancellationToken = default)
    {
        OptionRules.RefuseFdr(options, "a path scales penalties, and this takes their place");
        OptionRules.Require(minScale is > 0 and < Infinity, nameof(minScale), "must be a finite number above zero");
        OptionRules.Require(
            maxScale >= minScale && maxScale < 1e100,
            nameof(maxScale),
            "must be finite and no less than the least scale");
        return Run(series, options, progress, run => run.Path(minScale, maxScale), moreSolves: 40, cancellationToken);
    }

    /// <summary>
    /// Traces the least objective as a function of the baseline, for a model with one baseline parameter.
    /// </summary>
    /// <param name="series">The series.</param>
    /// <param name="options">How to look for episodes; its baseline is ignored.</param>
    /// <param name="progress">Receives the share of the work done, from 0 to 1, on any thread.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <inheritdoc path="/exception"
    ///     cref="Detect(ReadOnlySpan{double}, DetectionOptions?, IProgress{double}?, CancellationToken)"/>
    public static BaselineProfile Profile(
        Series series,
        DetectionOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default)
    {
        OptionRules.Require(options?.Fit is null, "fit", "a profile varies the baseline, which a fit has settled");
        OptionRules.RefuseFdr(options, "a profile is that of the search's objective, which this does not use");
        options = (options ?? new()) with { Baseline = Baseline.Profile };
        return Run(series, options, progress, run => run.Profile(), ProfileCurve.Samples, cancellationToken);
    }

    private static T Run<T>(
        Series series,
        DetectionOptions? options,
        IProgress<double>? progress,
        Func<Run, T> finish,
        int moreSolves,
        CancellationToken cancellationToken)
    {
        options ??= new();
        var work = new Work(options.MaxThreads ?? Environment.ProcessorCount, progress, cancellationToken);
        using var run = new Run(series, options, work, moreSolves);
        T result = finish(run);
        work.Finish();
        return result;
    }
}

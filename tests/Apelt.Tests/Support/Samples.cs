using Apelt.Search;
using Apelt.Simulation;

namespace Apelt.Tests;

/// <summary>Seeded series for any model in the registry.</summary>
internal static class Samples
{
    public static TheoryData<Model, int> Models => [.. Draws.Models];

    /// <summary>
    /// The series on which most pitfalls build: 500 standard normal points, with 2 added to 200 to 239.
    /// </summary>
    public static double[] Standard(long seed = 2) =>
        [.. Scenarios.Quiet(500, seed).Values.Select((x, i) => i is >= 200 and < 240 ? x + 2 : x)];

    /// <summary>A property test's number of cases, times the variable APELT_CASES.</summary>
    public static int Cases(int usual) => (int)Math.Ceiling(usual * double.Parse(
        Environment.GetEnvironmentVariable("APELT_CASES") ?? "1", System.Globalization.CultureInfo.InvariantCulture));

    /// <summary>A random shape of effect: none, steps, one long faint step, a trend or a wave.</summary>
    public static double[] Effects(SeededRandom random, int n)
    {
        double[] effects = new double[n];
        int shape = random.Integer(0, 5);
        double size = random.Uniform(0.2, 3), period = random.Uniform(3, n + 3);
        for (int i = 0; i < n && shape >= 4; i++)
            effects[i] = shape == 4 ? size * ((2.0 * i / n) - 1) : size * Math.Sin(i * 6.28 / period);
        int steps = shape is 1 or 2 ? random.Integer(1, 2 + (n / 40)) : shape == 3 ? 1 : 0;
        for (int k = 0; k < steps; k++)
        {
            int start = random.Integer(0, n - 1),
                length = Math.Min(n - start, random.Integer(1, shape == 3 ? n : 40));
            effects
                .AsSpan(start, length)
                .Fill(random.Sign() * (shape == 3 ? 8 / Math.Sqrt(length + 8) : random.Uniform(0.5, 4)));
        }

        return effects;
    }

    /// <summary>Random penalties, limits and constraints that suit the model.</summary>
    public static DetectionOptions Options(SeededRandom random, Model model, int columns, int n, int shortest = 1)
    {
        bool Sometimes(double chance) => random.Uniform() < chance;
        double Penalty() =>
            Sometimes(0.1) ? 0
            : Sometimes(0.05) ? 1e6
            : random.Uniform(0, Sometimes(0.5) ? 6 : 30);
        int Length() =>
            Math.Min(n, Math.Max(shortest, Sometimes(0.5) ? 1 : random.Integer(1, Sometimes(0.7) ? 10 : 40)));

        bool classical = Sometimes(0.1),
            shifts = !classical && columns == 1 && Draws.Baseline(model) is not null;
        int min = Length();
        return Draws.Known(model) with
        {
            Penalty = Sometimes(0.2) ? Apelt.Penalty.Bic : Apelt.Penalty.Of(Penalty(), Penalty()),
            Classical = classical,
            MinLength = min,
            MinNormalLength = classical ? null : Length(),
            MaxLength = Sometimes(0.25) ? (2 * min) + random.Integer(0, 60) : null,
            AllowAdjacent = Sometimes(0.3),
            MinShift = shifts && Sometimes(0.25) ? random.Uniform(0, model == Model.Binomial ? 0.2 : 0.6) : null,
            Direction = shifts && Sometimes(0.25) ? (Direction)random.Integer(1, 2) : Direction.Both,
        };
    }

    public static (int Start, int End)[] Spans(this Detection detection) =>
        [.. detection.Episodes.Select(e => (e.Start, e.End))];

    /// <summary>A fit after it has been through its file.</summary>
    public static Fit Stored(this Fit fit)
    {
        using var file = new MemoryStream();
        new FitFile([new("series", fit)]).Write(file);
        file.Position = 0;
        return FitFile.Read(file).Fits["series"];
    }

    public static bool Warns(this Detection detection, WarningKind kind) => detection.Warnings.Any(w => w.Kind == kind);

    public static Detection Detect(this double[] values, DetectionOptions? options = null) =>
        new Series(values).Detect(options);

    public static Detection Detect(this Series series, DetectionOptions? options = null) =>
        Detector.Detect(series, options, null, TestContext.Current.CancellationToken);

    public static Detection Detect(this Series series, DetectionOptions options, Work work)
    {
        using var run = new Run(series, options, work);
        return run.Detect();
    }

    /// <summary>The number of costs and bounds that a detection evaluates, for each point.</summary>
    public static double WorkPerPoint(this Series series, DetectionOptions options)
    {
        var work = new Work();
        series.Detect(options, work);
        return (double)work.Evaluations / series.Length;
    }
}

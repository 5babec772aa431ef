namespace Apelt.Options;

/// <summary>Reads the options that take several forms.</summary>
internal static class Read
{
    public static Baseline Baseline(OptionValue value) => value.Word switch
    {
        "auto" => Apelt.Baseline.Auto,
        "plugin" => Apelt.Baseline.Plugin,
        "local" => Apelt.Baseline.Local,
        "profile" => Apelt.Baseline.Profile,
        _ => Apelt.Baseline.Of(value.Numbers),
    };

    public static Sigma Sigma(OptionValue value) => value.Word switch
    {
        "auto" => Apelt.Sigma.Auto,
        "local" => Apelt.Sigma.Local,
        _ => Apelt.Sigma.Of(value.Numbers),
    };

    public static DetectionOptions MinShift(DetectionOptions options, OptionValue value) =>
        value.Text is [.. var share, '%']
        ? options with { MinShiftShare = (OptionValue.ToNumber(share) ?? throw value.Invalid()) / 100 }
        : options with { MinShift = value.Number };

    public static DetectionOptions Correlation(DetectionOptions options, OptionValue value) =>
        options.Sigma?.Values is { } sigma
            ? options with { Sigma = Apelt.Sigma.Of([.. sigma], value.Numbers) }
            : throw value.Error("needs numbers for --sigma");

    public static Penalty Penalty(OptionValue value, bool classical) =>
        value.Word == "bic" ? Apelt.Penalty.Bic : value.Numbers switch
        {
            [var normal, var episode] => Apelt.Penalty.Of(normal, episode),
            // With no normal state there is only one penalty to give.
            [var only] when classical => Apelt.Penalty.Of(only, only),
            _ => throw value.Invalid(),
        };

    public static DetectionOptions Prior(DetectionOptions options, OptionValue value) =>
        options.Penalty?.Fdr is null ? throw value.Error("goes only with --fdr")
        : Noise.Prior.Of(value.Numbers) is { } prior ? options with { Penalty = options.Penalty with { Prior = prior } }
        : throw value.Error("give the numbers that a result's arguments have");

    public static double? Outliers(OptionValue value) =>
        value.Word == "auto" ? null : value.IsOff ? Infinity : value.Number;

    public static Period Period(OptionValue value) =>
        value.Word == "auto" ? Apelt.Period.Auto
        : value.IsOff ? Apelt.Period.None
        : Apelt.Period.All(value.Parts.Select(part => part.Word switch
        {
            "month" or "monthly" => Apelt.Period.Month,
            "year" or "yearly" => Apelt.Period.Year,
            _ => Durations.Parse(part.Word) is TimeSpan duration
                ? Apelt.Period.Of(duration)
                : Apelt.Period.Of(part.Number),
        }));

    public static Drift Drift(OptionValue value) =>
        value.Word == "auto" ? Apelt.Drift.Auto
        : value.IsOff ? Apelt.Drift.None
        : Durations.Parse(value.Word) is TimeSpan duration ? Apelt.Drift.Of(duration)
        : Apelt.Drift.Of(value.Integer());

    public static double Gap(OptionValue value) =>
        value.IsOff ? Infinity
        : value.Word.EndsWith("kb", StringComparison.Ordinal) || value.Word.EndsWith("mb", StringComparison.Ordinal)
            ? throw value.Error($"give a plain number in the positions' own unit, such as 1e6, not '{value.Text}'")
        : Durations.Parse(value.Word)?.TotalSeconds ?? value.Number;

    public static Thresholds Thresholds(OptionValue value) =>
        value.Word == "auto" ? Apelt.Thresholds.Auto
        : value.IsOff ? Apelt.Thresholds.None
        : value.Text.Split('/') is [_, _, ..] columns
            ? Apelt.Thresholds.OfColumns(Array.ConvertAll(columns, text => Lists(value with { Text = text })))
        : Apelt.Thresholds.Of(Lists(value));

    private static double[][] Lists(OptionValue value) =>
        Array.ConvertAll(value.Text.Split(':'), text => (value with { Text = text }).Numbers);
}

/// <summary>The inverse of <see cref="Read"/>. Null stands for an option that is unset.</summary>
internal static class Write
{
    public static string? Number(double? value) => value is double x ? Figures.Exact(x) : null;

    // Rounding keeps 7% from becoming 7.000000000000001%.
    public static string? MinShift(DetectionOptions options) =>
        options.MinShiftShare is double share ? $"{Number(Math.Round(100 * share, 12))}%" : Number(options.MinShift);

    public static string? Limit(double? value) => value is double x && double.IsInfinity(x) ? "off" : Number(value);

    public static string? List(IReadOnlyList<double>? values) =>
        values is null ? null : string.Join(',', values.Select(Figures.Exact));

    public static string? Baseline(DetectionOptions options) =>
        List(options.Baseline?.Values) ?? options.Baseline?.Method;

    public static string? Sigma(DetectionOptions options) => List(options.Sigma?.Values) ?? options.Sigma?.Method;

    public static string? Penalty(DetectionOptions options) => options.Penalty switch
    {
        { Normal: double normal, Episode: double episode } => List([normal, episode]),
        { Alpha: null, Fdr: null } => "bic",
        _ => null,
    };

    public static string? Outliers(DetectionOptions options) => Limit(options.OutlierThreshold);

    public static string? Period(DetectionOptions options) => options.Period switch
    {
        null => null,
        { IsAuto: true } => "auto",
        var all when all == Apelt.Period.None => "off",
        var all => string.Join(',', all.Parts.Select(part => part switch
        {
            { Duration: TimeSpan duration } => Durations.Format(duration),
            { Months: int months } => months == 1 ? "month" : "year",
            _ => Number(part.Length),
        })),
    };

    public static string? Drift(DetectionOptions options) => options.Drift switch
    {
        null => null,
        { IsAuto: true } => "auto",
        { Duration: TimeSpan duration } => Durations.Format(duration),
        var drift => Number(drift.Rows) ?? "off",
    };

    public static string? Thresholds(DetectionOptions options) => options.Thresholds switch
    {
        null => null,
        { Columns: [_, ..] columns } => string.Join('/', columns.Select(Lists)),
        { AreKnown: true } known => Lists(known),
        var other => other == Apelt.Thresholds.Auto ? "auto" : "off",
    };

    private static string Lists(Thresholds known) => string.Join(':', known.Lists.Select(List));
}

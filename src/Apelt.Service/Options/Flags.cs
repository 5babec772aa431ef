namespace Apelt.Service.Options;

/// <summary>The options that several commands share, or the packages with them.</summary>
internal static class Flags
{
    public static readonly Flag
        Column = new(
            "--column", "NAME", "A value column, as its own series. May be repeated; * is a wildcard.", "-c", true),
        Joint = new("--joint", null, "The columns are one multivariate series."),
        Sample = new("--sample", "NAME", "A column whose values name separate series."),
        Across = new(
            "--across", "NAME",
                "Which of the series that this column names moved together: --subsets for a long table."),
        Group = new("--group", "NAME|none", "A column, such as the chromosome, whose groups no segment crosses."),
        Position = new("--position", "NAME|none", "Times or coordinates. Rows are put in this order in each group."),
        Weight = new("--weight", "NAME|none", "A column of weights. A row of weight 2 has half the variance."),
        Trials = new("--trials", "NAME|N", "The binomial model's trials: a column, or one number for all rows."),
        Covariate = new(
            "--covariate",
            "NAME",
            "A column that explains part of the normal value. May be repeated. Numbers have a smooth effect; text, or "
                + "two values, make classes.",
            Repeats: true),
        Sheet = new("--sheet", "NAME|N", "A workbook's sheet, by name or by number from 1."),
        Encoding = new("--encoding", "NAME", "The text's encoding, such as utf-8, windows-1250 or shift_jis."),
        Delimiter = new("--delimiter", "CHAR|tab|space", "The character between cells."),
        Decimal = new("--decimal", "point|comma", "The decimal mark in the file."),
        Header = new("--header", "yes|no", "Whether the first row names the columns."),
        DateOrder = new("--date-order", "dmy|mdy", "How to read a date such as 01/02/2024."),
        Zone = new(
            "--zone",
            "NAME|file",
            "The IANA zone whose clock the seasons follow, such as Europe/Berlin. Default: the file's own, else the "
                + "clock as written."),
        CountFrom = new("--count-from", "0|1", "The file's first base: 0 with open ends, as in BED, or 1.");

    public static readonly Flag
        Every = new("--every", "DURATION", "Put raw rows into buckets of this length first, such as 5min or day."),
        Aggregate = new(
            "--aggregate",
            "count|sum|mean|max",
            "A bucket's value. An empty one is 0 for a count or a sum, and else missing. Default: mean with --column, "
                + "else count."),
        Events = new(
            "--events", "FILE", "Known events as name,start,end. Each name's effect is learned, and is normal."),
        Holidays = new(
            "--holidays",
            "COUNTRY",
            $"A country's public holidays, as events: {string.Join(' ', Tables.Calendars.Holidays.Countries)}."),
        Labels = new("--labels", "NAME", "A column that is 1 or true in the rows of an incident.");

    public static readonly Flag
        Preset = Named(
            "preset",
            "Fills in the options that are not given: the robust defaults, the method as published, or settings for "
                + "copy-number log ratios."),
        Model = Named(
            "model",
            "The values' distribution, and what an episode changes. Default: mean."),
        Subsets = Named(
            "subsets", "With --joint: an episode changes only some of the columns, and each has its own noise."),
        Baseline = Named(
            "baseline",
            "The normal level: known, a robust estimate, the paper's plug-in, its descent from there, or the "
                + "certified global minimum. For the variance model X is a standard deviation."),
        Sigma = Named(
            "sigma", "The noise's standard deviation: known, a robust estimate, or the paper's."),
        Correlation = Named(
            "correlation",
            "The columns' correlation matrix, row by row, with --joint and a known --sigma. There, --baseline and "
                + "--sigma also take one number a column."),
        Fit = new("--fit", "FIT.json", "Estimate nothing, and judge the rows by what apelt fit stored."),
        RowsAre = Named(
            "rows-are",
            "Whether the rows begin with those that the fit learned, or follow them. Default: by their times, and "
                + "without times later unless they are the very same."),
        Transform = Named("transform", "A function applied to the values first."),
        Classical = Named("classical", "No normal state: PELT, in which every segment has its own parameters.");

    public static readonly Flag
        Alpha = Named("alpha", "The chance of any false episode in a quiet series. Default: 0.05."),
        Fdr = Named(
            "fdr",
            "Instead of --alpha: the expected share of false episodes among those reported. Each row and episode gets "
                + "a probability."),
        Prior = Named("prior", "What --fdr learned about the episodes: the numbers from a result's arguments."),
        Penalty = Named(
            "penalty", "Instead of --alpha: the penalties of a normal segment and an episode."),
        ColumnPenalty = Named(
            "column-penalty", "With --subsets: what an episode pays for each column that it changes, or for all."),
        MinLength = Named(
            "min-length",
            "The fewest values in an episode. Default for the mean model: 3; --preset cnv has 2, paper 1."),
        MinNormalLength = Named("min-normal-length", "The fewest values in a normal segment."),
        MaxLength = Named("max-length", "The most values in an episode."),
        MinShift = Named(
            "min-shift",
            "The smallest change worth reporting, in the data's units or as a share of the normal value. For "
                + "the pvalue model it is the fall of the mean p-value from 0.5: 1/6, or 0 under --preset paper."),
        MinScore = Named(
            "min-score",
            "Report the findings whose score, from 0 to 1, is at least this. A lower one only adds findings, "
                + "and below 0.5 also those that are not significant. Default: 0.5."),
        Direction = Named("direction", "The side of the baseline on which episodes may lie."),
        AllowAdjacent = Named("allow-adjacent", "An episode may border another, as under --preset cnv and --subsets."),
        NoAdjacent = Named("no-adjacent", "A normal segment lies between any two episodes.");

    public static readonly Flag
        Outliers = Named(
            "outliers", "Set apart points that lie Z noise deviations from their neighbours."),
        Dependence = Named("dependence", "Ask for more evidence in dependent noise and overdispersed counts."),
        Tails = Named("tails", "Ask for more evidence where the noise has heavy tails or skew."),
        Period = Named(
            "period",
            "A seasonal pattern to take out, such as 24, 12h, day, week, month or year. May be repeated. "
                + "Auto finds them.") with
        {
            Repeats = true,
        },
        Drift = Named(
            "drift", "The normal level follows changes slower than this. Auto lets it move only where the data does."),
        Thresholds = Named(
            "thresholds", "What candidates are judged by: learned, nothing, or the numbers from a result's arguments."),
        WeightsAre = Named(
            "weights-are",
            "Where a model fits variances: a weight divides its row's variance, or repeats the row. Default: "
                + "precisions.");

    public static readonly Flag
        Sex = Named("sex", "What is normal on X and Y. Default: auto under --preset cnv, else off."),
        SexLevels = Named("sex-levels", "With a given --sex: the normal levels of X and Y, less the baseline."),
        Contigs = Named(
            "contigs", "Main, as under --preset cnv, does not search scaffolds, decoys and the mitochondrion."),
        Exclude = new("--exclude", "FILE", "Leave out the rows in these spans of time (start,end) or regions (BED)."),
        Genes = new("--genes", "FILE", "Name each episode's genes, from BED, GTF or GFF3."),
        MaxGap = Named(
            "max-gap",
            "No episode spans a larger gap between positions. Default: 250 kb or more for p-values, else off."),
        Floor = Named("floor", "The search sees lower log ratios as this one. Default: about -3 under --preset cnv."),
        Panel = new(
            "--panel",
            "NAME",
            "Columns of normal samples, as reads or log2 depths. Each series is compared with them, leaving itself "
                + "out. May be repeated; * is a wildcard.",
            Repeats: true),
        Baf = new("--baf", "NAME|FILE.vcf|none", "B allele fractions: a column, or the allele depths of a VCF."),
        Purity = Named("purity", "The share of cells that carry the changes; 1 for a germline. Asks for whole copies."),
        Segmented = Named("segmented", "The rows are segments already, as those of a SEG file are taken to be."),
        Sign = new("--sign", "NAME", "A column with the sign of each two-sided p-value's effect, such as its t."),
        EmpiricalNull = Named(
            "empirical-null", "What p-values on a genome are judged by: the numbers from a result's arguments."),
        ArrayNoise = Named(
            "array-noise", "What steps in copy number are judged by: the numbers from a result's arguments.");

    public static readonly Flag
        Search = Named(
            "search",
            "The fast engine, the paper's Algorithm 1, or no pruning. All give the same optimum."),
        MaxSolves = Named("max-solves", "The most solves for the global baseline. Default: 1000."),
        Threads = Named("threads", "The most cores to use. Default: all. Results do not depend on it.");

    public static readonly Flag
        Output = new(
            "--output",
            "FILE",
            "Write here and not to standard output. {name} in any output's path gives each series its own file.",
            "-o"),
        TableOrJson = new("--format", "table|json", "Default: by the extension of --output, else table.", "-f"),
        Plot = new("--plot", "FILE.svg", "Draw a figure."),
        NameBy = new("--name-by", "file|column", "What names a series. Default: the file when there are several."),
        Quiet = new("--quiet", null, "No progress, notes or warnings on standard error.", "-q");

    public static readonly Flag
        MinScale = new("--min-scale", "X", "The least factor on both penalties. Default: 0.5."),
        MaxScale = new("--max-scale", "X", "The greatest factor. Default: 8."),
        Learn = new("--learn", "ROWS",
            $"Without a fit, first learn from this many rows. Default: {Watcher.DefaultLearn}."),
        Horizon = new(
            "--horizon",
            "ROWS",
            "The rows kept of each series. An episode must show within half as many, and is normal after as many. "
                + $"Default: {Watcher.DefaultHorizon}.");

    public static readonly FlagSection Range = new("Range", MinScale, MaxScale);

    public static readonly FlagSection Stored = new("A stored fit", Fit, RowsAre);

    public static readonly FlagSection Input = new(
        "Input (inferred when not given)",
        Column, Joint, Sample, Across, Group, Position, Weight, Trials, Covariate, Sheet, Encoding, Delimiter,
        Decimal, Header, DateOrder, Zone, CountFrom, Every, Aggregate);

    /// <summary>What every command that analyses files takes.</summary>
    public static readonly FlagSection[] Analysis =
    [
        Input,
        new("What you know", Events, Holidays, Exclude),
        new("Model", Preset, Model, Subsets, Baseline, Sigma, Correlation, Transform, Classical, WeightsAre),
        new(
            "Episodes",
            Alpha, Penalty, ColumnPenalty, MinLength, MinNormalLength, MaxLength, MaxGap, MinShift, MinScore,
            Direction, AllowAdjacent, NoAdjacent),
        new("Allowances for real data (off under --preset paper)", Period, Drift, Outliers, Dependence, Tails,
            Thresholds),
        new(
            "Genomes",
            Panel, Baf, Purity, Segmented, Sign, Sex, Genes, Contigs, SexLevels, Floor, ArrayNoise, EmpiricalNull),
        new("Search", Search, MaxSolves, Threads),
        new("Screens with many episodes", Fdr, Prior),
    ];

    /// <summary>The library's options that apply to a stream.</summary>
    public static readonly FlagSection[] Streaming =
    [
        new("Model", Preset, Model, Subsets, Baseline, Sigma, Correlation, Transform, WeightsAre),
        new(
            "Episodes",
            Alpha with { Help = "About the chance of a false episode in as many rows as were learned." },
            Penalty, ColumnPenalty, MinLength, MinNormalLength, MaxLength, MinShift, MinScore,
            Direction, AllowAdjacent, NoAdjacent),
        new(
            "Allowances for real data (off under --preset paper)",
            Period, Drift, Outliers, Dependence, Tails, Thresholds),
    ];

    public static IEnumerable<FlagSection> OfPath => AnalysisWithout(Fdr, Prior);

    public static IEnumerable<FlagSection> OfEvaluation => AnalysisWithout(MinScore);

    public static IEnumerable<Flag> In(IEnumerable<FlagSection> sections) => sections.SelectMany(one => one.Flags);

    public static IEnumerable<FlagSection> AnalysisWithout(params Flag[] flags) =>
        Analysis.Select(section => section with { Flags = [.. section.Flags.Except(flags)] });

    /// <summary>An option of the library, which says what it takes.</summary>
    public static Flag Named(string name, string help = "") =>
        new($"--{name}", DetectionOptions.Forms[name] is { Length: > 0 } forms ? forms : null, help);
}

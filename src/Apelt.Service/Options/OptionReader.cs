using Apelt.Tables.Annotations;
using Apelt.Tables.Calendars;
using Apelt.Tables.Cells;
using Apelt.Tables.Sources;

namespace Apelt.Service.Options;

/// <summary>Turns arguments into the reader's and the library's options.</summary>
internal static class OptionReader
{
    public static InputOptions Input(Arguments a) => new()
    {
        Columns = a.All(Flags.Column),
        Joint = a.Has(Flags.Joint) && !a.Has(Flags.Across),
        Sample = a.Text(Flags.Across) ?? a.Text(Flags.Sample),
        Pivots = a.Has(Flags.Across),
        Group = a.Text(Flags.Group),
        Position = a.Text(Flags.Position),
        Weight = a.Text(Flags.Weight),
        Trials = a.Text(Flags.Trials),
        Covariates = a.All(Flags.Covariate),
        Normals = a.All(Flags.Panel),
        Fractions = a.Text(Flags.Baf) is string baf && AlleleFile.IsOne(baf) ? "none" : a.Text(Flags.Baf),
        Signs = a.Text(Flags.Sign),
        Segmented = a.Has(Flags.Segmented),
        Labels = a.Text(Flags.Labels),
        Every = Every(a),
        Model = (Model?)a.Choice(Flags.Model),
        Preset = (Preset?)a.Choice(Flags.Preset),
        Sheet = a.Text(Flags.Sheet),
        Encoding = a.Text(Flags.Encoding) is not string encoding ? null : TextEncoding.Named(encoding)
            ?? throw Flags.Encoding.Error($"expected a name such as utf-8 or windows-1250, not '{encoding}'."),
        Delimiter = a.Word(Flags.Delimiter) switch
        {
            null => null,
            "tab" or @"\t" => '\t',
            "space" => ' ',
            "comma" => ',',
            "semicolon" => ';',
            "pipe" => '|',
            [var mark] when !char.IsLetterOrDigit(mark) && mark is not ('"' or '\n' or '\r') => mark,
            _ => throw a.Invalid(Flags.Delimiter),
        },
        DecimalMark = a.Word(Flags.Decimal) switch
        {
            null => null,
            "point" or "dot" or "." => '.',
            "comma" or "," => ',',
            _ => throw a.Invalid(Flags.Decimal),
        },
        Header = a.Switch(Flags.Header),
        DayFirst = a.Choice(Flags.DateOrder) is int order ? order == 0 : null,
        Zone = a.Text(Flags.Zone) is not string zone || zone == Zone.OfFile ? null : Zone.Named(zone)
            ?? throw Flags.Zone.Error($"expected an IANA name such as Europe/Berlin, not '{zone}'."),
        CountsFrom = a.Choice(Flags.CountFrom),
    };

    /// <param name="a">The arguments.</param>
    /// <param name="isWhole">Whether these are all the options, and no stored fit brings more.</param>
    /// <exception cref="UsageException">An option is out of range or contradicts another.</exception>
    public static DetectionOptions Detection(Arguments a, bool isWhole = true)
    {
        try
        {
            var options = DetectionOptions.Parse(Named(a));
            CheckColumns(a, options.Model);
            if (isWhole)
                options.Validate();
            return options;
        }
        catch (ArgumentException e)
        {
            throw Blame(e);
        }
    }

    public static (double Least, double Greatest) Scales(Arguments a)
    {
        double least = a.Number(Flags.MinScale) ?? 0.5, greatest = a.Number(Flags.MaxScale) ?? 8;
        if (least <= 0)
            throw Flags.MinScale.Error("must be above 0.");
        if (least >= greatest)
            throw Flags.MinScale.Error($"must be below {Flags.MaxScale.Name}, which is {Text.Exact(greatest)}.");
        return (least, greatest);
    }

    /// <summary>The library's options among the arguments.</summary>
    public static Dictionary<string, string> Named(Arguments a)
    {
        Dictionary<string, string> named = [];
        foreach (string name in DetectionOptions.Forms.Keys)
        {
            if (a.Has(Flags.Named(name)))
                named[name] = string.Join(',', a.All(Flags.Named(name)));
        }

        if (a.Has(Flags.Across))
            named["subsets"] = "";
        return named;
    }

    /// <summary>The words of the command line that read a series again, and no other column of its file.</summary>
    public static List<string> InputArguments(Arguments given, InputSeries series, bool hasSiblings) =>
    [
        .. (hasSiblings && given.Has(Flags.Column) ? series.ColumnNames : given.All(Flags.Column))
            .SelectMany(Flags.Column.With),
        .. given.Spell([.. Flags.Input.Flags.Except([Flags.Column]), Flags.Events, Flags.Holidays]),
        .. given.Spell([Flags.Exclude, Flags.Genes, Flags.Fit, Flags.Panel, Flags.Baf, Flags.Sign]),
        .. series.FractionColumn is { } fractions && !(hasSiblings && !given.Has(Flags.Column))
            ? Flags.Baf.With(fractions)
            : [],
    ];

    /// <summary>The library's complaint about an option, under the option's own name.</summary>
    public static UsageException Blame(ArgumentException e)
    {
        string name = e.ParamName switch
        {
            nameof(DetectionOptions.OutlierThreshold) => Flags.Outliers.Name,
            nameof(DetectionOptions.AllowForDependence) => Flags.Dependence.Name,
            nameof(DetectionOptions.AllowForTails) => Flags.Tails.Name,
            nameof(Series.Weights) => Flags.Weight.Name,
            nameof(Series.Covariates) => Flags.Covariate.Name,
            _ => "--" + string.Concat((e.ParamName ?? "").Select(
                (c, i) => (i > 0 && char.IsUpper(c) ? "-" : "") + char.ToLowerInvariant(c))),
        };
        return new(Reason(e), name[2..]);
    }

    public static string? Country(Arguments a) => a.Text(Flags.Holidays) is not string name ? null
        : Holidays.Country(name)
            ?? throw Flags.Holidays.Error($"expected one of {string.Join(", ", Holidays.Countries)}, not '{name}'.");

    public static TimeSpan? Duration(Arguments a, Flag flag)
    {
        if (a.Text(flag) is not string text)
            return null;
        TimeSpan? duration;
        try
        {
            duration = DetectionOptions.Parse(new Dictionary<string, string> { ["period"] = text }).Period!.Duration;
        }
        catch (ArgumentException)
        {
            duration = null;
        }

        return duration ?? throw flag.Error($"expected a fixed duration such as 5min, 12h, day or week, not '{text}'.");
    }

    private static (TimeSpan, Aggregate)? Every(Arguments a) => Duration(a, Flags.Every) is { } width
        ? (width, (Aggregate?)a.Choice(Flags.Aggregate) ?? (a.Has(Flags.Column) ? Aggregate.Mean : Aggregate.Count))
        : a.Has(Flags.Aggregate) ? throw Flags.Aggregate.Error("goes only with --every.") : null;

    private static string Reason(ArgumentException e)
    {
        string reason = e.Message.Replace($" (Parameter '{e.ParamName}')", "", StringComparison.Ordinal);
        return char.ToLowerInvariant(reason[0]) + reason[1..].TrimEnd('.') + ".";
    }

    /// <summary>The rules between the input's options and the model's, which neither side sees alone.</summary>
    private static void CheckColumns(Arguments a, Model model)
    {
        if (a.Has(Flags.Trials) != model.TakesTrials())
            throw new UsageException("--model binomial and --trials go together; give both or neither.");
        if (Array.Find([Flags.Panel, Flags.Baf, Flags.Sign], a.Has) is { } genomic && a.Has(Flags.Joint))
            throw genomic.Error("takes one series at a time, not joint columns.");
        if (Array.Find([Flags.Panel, Flags.Baf], a.Has) is { } ofCopies
            && (model != Model.Mean || a.Choice(Flags.Preset) is not (null or (int)Preset.Cnv)))
        {
            throw ofCopies.Error("goes only with --preset cnv and the mean model.");
        }

        if (a.Has(Flags.Across) && a.Has(Flags.Sample))
            throw Flags.Across.Error("takes the place of --sample; give one of them.");
        if (a.Has(Flags.Across) && model != Model.Mean)
            throw Flags.Across.Error("goes only with the mean model.");
        bool isJoint = a.Has(Flags.Joint) || a.Has(Flags.Across);
        if (a.Has(Flags.Subsets) && !isJoint)
            throw Flags.Subsets.Error("goes only with --joint.");
        if (a.Has(Flags.Joint) && !model.TakesSeveralColumns())
        {
            var joint = Flags.Model.Choices.Where((_, index) => ((Model)index).TakesSeveralColumns());
            throw Flags.Joint.Error($"goes only with --model {string.Join(" or ", joint)}.");
        }

        foreach (var flag in new[] { Flags.Baseline, Flags.Sigma, Flags.Correlation })
        {
            if (!isJoint && a.Text(flag)?.Contains(',') == true)
                throw flag.Error($"the list '{a.Text(flag)}' needs --joint; write a decimal with a point.");
        }
    }
}

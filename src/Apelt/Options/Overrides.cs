namespace Apelt.Options;

/// <summary>What the options that are given beside a fit change, without learning again.</summary>
internal sealed class Overrides(Fit fit, DetectionOptions given)
{
    private static readonly DetectionOptions Unset = new();

    /// <summary>The fit's choices with those changes. An estimate that is set here wins over the fit's own.</summary>
    /// <exception cref="ArgumentException">An option contradicts what was learned, or asks for an estimate.</exception>
    public DetectionOptions Applied()
    {
        Refuse("preset", o => o.Preset);
        Refuse("model", o => o.Model);
        Refuse("transform", o => o.Transform);
        Refuse("classical", o => o.Classical);
        Refuse("subsets", o => o.Subsets);
        Refuse("segmented", o => o.Segmented);
        Refuse("baseline", o => o.Baseline is { Values: null } way && way != Baseline.Auto ? way : null);
        Refuse("sigma", o => o.Sigma == Sigma.Local);
        var penalty = GivenPenalty();
        Refuse("dependence", o => o.Penalty?.IsKnown == true ? null : o.AllowForDependence);
        Refuse("tails", o => o.Penalty?.IsKnown == true ? null : o.AllowForTails);
        Refuse("period", o => o.Period == Period.Auto ? null : o.Period);
        Refuse("drift", o => o.Drift?.IsAuto == true ? null : o.Drift);
        Refuse("sex", o => o.Sex == Sex.Auto ? null : o.Sex);
        Refuse("weights-are", o => o.WeightsArePrecisions);

        double? outliers = Chosen(o => o.OutlierThreshold);
        OptionRules.Require(
            fit.SpikeNoise.Length > 0 || outliers is null or Infinity,
            "outliers",
            "the fit was learned without outliers");
        var arrayNoise = Chosen(o => o.ArrayNoise);
        return fit.Choices with
        {
            Baseline = Changes(o => o.Baseline?.Values) ? given.Baseline : null,
            Sigma = Changes(o => o.Sigma?.Values) ? given.Sigma
                : Changes(o => o.Sigma?.Correlation) ? Sigma.Of(fit.State.Sigma, [.. given.Sigma!.Correlation!])
                : null,
            Penalty = penalty,
            ColumnPenalty = Chosen(o => o.ColumnPenalty),
            MinLength = Chosen(o => o.MinLength),
            MinNormalLength = Chosen(o => o.MinNormalLength),
            MaxLength = Chosen(o => o.MaxLength),
            MinShift = Changes(o => o.MinShiftShare) ? null : Chosen(o => o.MinShift),
            MinShiftShare = Changes(o => o.MinShift) && given.MinShiftShare is null
                ? null
                : Chosen(o => o.MinShiftShare),
            MinScore = Chosen(o => o.MinScore),
            Direction = Chosen(o => o.Direction),
            AllowAdjacent = Chosen(o => o.AllowAdjacent),
            OutlierThreshold = outliers,
            Thresholds = arrayNoise is null ? Chosen(o => o.Thresholds == Thresholds.Auto ? null : o.Thresholds) : null,
            ArrayNoise = arrayNoise,
            EmpiricalNull = Chosen(o => o.EmpiricalNull),
            Purity = Chosen(o => o.Purity),
            MaxGap = Chosen(o => o.MaxGap),
            SexLevels = Chosen(o => o.SexLevels),
            Contigs = Chosen(o => o.Contigs),
            Floor = Chosen(o => o.Floor),
            Search = given.Search == SearchMethod.Auto ? fit.Choices.Search : given.Search,
            MaxSolves = null,
            MaxThreads = given.MaxThreads,
            Fit = fit,
            RowsAreLearned = given.RowsAreLearned,
        };
    }

    private static bool AreSame(object? one, object? other) => (one, other) switch
    {
        (IEnumerable<double> a, IEnumerable<double> b) => a.SequenceEqual(b),
        (Thresholds { AreKnown: true } a, Thresholds b) =>
            AreSame(a.Lists.SelectMany(list => list), b.Lists.SelectMany(list => list))
            && a.Columns.Length == b.Columns.Length
            && a.Columns.Zip(b.Columns).All(pair => AreSame(pair.First, pair.Second)),
        _ => Equals(one, other),
    };

    private Penalty? GivenPenalty()
    {
        bool byRate = fit.Penalty.Fdr is not null;
        bool Takes(string name, bool changes)
        {
            OptionRules.Require(
                !changes || byRate == (name == "fdr"),
                name,
                $"the fit was learned with{(byRate ? "" : "out")} --fdr; leave this out, or learn a new fit");
            return changes;
        }

        if (Takes("alpha", Changes(o => o.Penalty?.Alpha))
            || Takes("penalty", Changes(o => o.Penalty is { Alpha: null, Fdr: null } ? o.Penalty : null)))
        {
            return given.Penalty;
        }

        var penalty = Takes("fdr", Changes(o => o.Penalty?.Fdr)) ? given.Penalty : null;
        return Changes(o => o.Penalty?.Prior?.Numbers)
            ? (penalty ?? fit.Penalty) with { Prior = given.Penalty!.Prior }
            : penalty is null ? null : penalty with { Prior = fit.Penalty.Prior };
    }

    /// <summary>Repeating what the fit was asked for, or what it learned, changes nothing.</summary>
    private bool Changes<T>(Func<DetectionOptions, T> option) =>
        option(given) is var value && !AreSame(value, option(Unset)) && !AreSame(value, option(fit.Asked))
        && !AreSame(value, option(fit.Settings));

    private T Chosen<T>(Func<DetectionOptions, T> option) => option(Changes(option) ? given : fit.Choices);

    /// <summary>What was learned holds only under the fit's own value of this option.</summary>
    private void Refuse<T>(string name, Func<DetectionOptions, T> option)
    {
        if (!Changes(option))
            return;
        string learned = OptionTable.Text(fit.Settings, name) is { Length: > 0 } own ? $"as {own}" : "without it";
        throw new ArgumentException($"the fit was learned {learned}; leave this out, or learn a new fit", name);
    }
}

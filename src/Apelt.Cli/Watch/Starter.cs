using Apelt.Service.Jobs;
using Apelt.Tables.Streams;

namespace Apelt.Cli.Watch;

/// <summary>
/// Makes each new series' watcher, with its stored fit if there is one, and reports what does not match.
/// </summary>
internal sealed class Starter(
    DetectionOptions options, StoredFits? fits, int learn, int horizon, Action<string> note, Action<string> warn)
{
    // New series are named up to this many.
    private const int MostNamed = 10;

    private int _named;
    private bool _hasCounted;

    public Watcher Start(string name, StreamRoles roles)
    {
        bool isOneOfMany = roles.Samples.Count > 0
            || (!roles.IsOneSeries && fits is not null && roles.Names.Any(fits.All.ContainsKey));
        var fit = fits?.ForStream(name, isOneOfMany);
        string learns = $"learns what is normal from its first {Text.Count(learn, "row")}, and is silent until then.";
        if (fits is null && _named++ == 0)
            note($"Without --fit, a series {learns}");
        else if (fits is not null && fit is null && _named++ < MostNamed)
            warn($"The fit lacks {Remarks.Quote(name)}. It {learns}");
        return new(options with { Fit = fit }, learn, horizon);
    }

    public void Resumed(IReadOnlyList<Watched> all)
    {
        if (all.Count > 0)
            note($"Going on from the state, after {all.Sum(series => series.Watcher.Rows):N0} rows.");
        if (all.Where(series => fits?.HasOther(series.Name, series.Watcher.Fit) == true).ToList() is [var other, ..])
            warn($"The state keeps its own fit for {Remarks.Quote(other.Name)}. Remove the state to use --fit.");
    }

    /// <summary>Warns once of the fit's series that have had no row.</summary>
    public void CountAbsent()
    {
        if (!_hasCounted && fits?.Absent is { } absent)
            warn(absent);
        _hasCounted = true;
    }
}

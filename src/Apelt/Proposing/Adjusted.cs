using Apelt.Data;
using Apelt.Models;
using Apelt.Normal;
using Apelt.Options;
using Apelt.Outliers;
using Apelt.Regression;
using Apelt.Search;

namespace Apelt.Proposing;

/// <summary>A series' points with their moving normal value taken out and their spikes set aside.</summary>
/// <param name="Observed">The observed points, after any transform.</param>
/// <param name="Curve">Their normal value.</param>
/// <param name="All">The model on all of them that a genome leaves to search, flattened.</param>
/// <param name="SetAside">The points of that which are not searched.</param>
/// <param name="Searched">The model on the others.</param>
internal sealed record Adjusted(
    Observations Observed, NormalCurve Curve, Likelihood All, List<Suspect> SetAside, Likelihood Searched)
{
    /// <summary>Flattens the points, and sets none aside yet.</summary>
    public static Adjusted Of(
        Observations observed, Clock clock, NormalModel normal, Plan plan, double[]? floors, Work work) =>
        Of(observed, Continuation.Curve(normal, observed, clock, work), plan, floors, work);

    /// <summary>The same, where the normal value is known already.</summary>
    public static Adjusted Of(Observations observed, NormalCurve curve, Plan plan, double[]? floors, Work? work = null)
    {
        var all = plan.Info.Bind(plan.Map.Apply(curve.Flatten(observed, plan.Info, work)) with { Floors = floors });
        curve = plan.Map.Offsets(observed) is { } offsets ? new([offsets], []) { Moves = true } : curve;
        return new(observed, curve, all, [], all);
    }

    /// <summary>The same with these points set aside instead.</summary>
    public Adjusted Without(List<Suspect> suspects, Plan plan, double[]? floors)
    {
        if (suspects.SequenceEqual(SetAside))
            return this;
        RequireSomeLeft(Observed.Count, suspects.Count);
        var rest = All.Data.Without(suspects.ConvertAll(suspect => suspect.Point)) with { Floors = floors };
        return this with { SetAside = suspects, Searched = plan.Info.Bind(rest) };
    }

    public int RowOf(Suspect suspect) => All.Data.Row(suspect.Point);

    /// <summary>Where some searched points lie among all.</summary>
    public RowRange AmongAll(Piece piece) =>
        new(All.Data.PointAt(Searched.Data.Row(piece.Start)), All.Data.PointAt(Searched.Data.Row(piece.End - 1)) + 1);

    public static void RequireSomeLeft(int points, int suspects, int? column = null)
    {
        const string TooMany = "nearly every value is an outlier at this threshold; raise --outliers";
        if (suspects > 0 && points - suspects < Math.Min(points / 2, Observations.Fewest))
            throw new SeriesException(TooMany, column: column);
    }
}

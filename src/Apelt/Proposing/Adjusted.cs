using Apelt.Data;
using Apelt.Models;
using Apelt.Normal;
using Apelt.Options;
using Apelt.Outliers;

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
    public static Adjusted Of(Observations observed, Clock clock, NormalModel normal, Plan plan, double[]? floors) =>
        Of(observed, NormalCurve.Of(normal, observed, clock), plan, floors);

    /// <summary>The same, where the normal value is known already.</summary>
    public static Adjusted Of(Observations observed, NormalCurve curve, Plan plan, double[]? floors)
    {
        var all = plan.Info.Bind(plan.Map.Apply(curve.Flatten(observed, plan.Info)) with { Floors = floors });
        curve = plan.Map.Offsets(observed) is { } offsets ? new([offsets], []) { Moves = true } : curve;
        return new(observed, curve, all, [], all);
    }

    /// <summary>The same with these points set aside instead.</summary>
    public Adjusted Without(List<Suspect> suspects, Plan plan, double[]? floors)
    {
        suspects = plan.JudgesSteps && suspects.Count > 0 ? Deletions.Lone(suspects, All.Data, plan) : suspects;
        if (plan.Subsets)
            return WithHoles(suspects, plan);
        if (suspects.SequenceEqual(SetAside))
            return this;
        RequireSomeLeft(Observed.Count, suspects.Count);
        var rest = All.Data.Without(suspects.ConvertAll(suspect => suspect.Point)) with { Floors = floors };
        return this with { SetAside = suspects, Searched = plan.Info.Bind(rest) };
    }

    public int RowOf(Suspect suspect) => All.Data.Row(suspect.Point);

    /// <summary>One of the columns that episodes choose among, as a series of its own.</summary>
    public Adjusted Column(int column)
    {
        var all = ((SubsetModel)All).Alone[column];
        var own = SetAside.Where(suspect => suspect.Column == column)
            .Select(suspect => suspect with { Point = all.Data.PointAt(RowOf(suspect)), Column = 0 });
        return new(Observed.Column(column), Curve, all, [.. own], ((SubsetModel)Searched).Alone[column]);
    }

    private static void RequireSomeLeft(int points, int suspects, int? column = null)
    {
        const string TooMany = "nearly every value is an outlier at this threshold; raise --outliers";
        if (suspects > 0 && points - suspects < Math.Min(points / 2, Observations.Fewest))
            throw new SeriesException(TooMany, column: column);
    }

    /// <summary>Sets each suspect aside in its own column only.</summary>
    private Adjusted WithHoles(List<Suspect> suspects, Plan plan)
    {
        var (data, found) = (All.Data, suspects.ToLookup(suspect => suspect.Column));
        List<Suspect> lone = [];
        int[][] holes = new int[data.Columns.Length][];
        for (int c = 0; c < holes.Length; c++)
        {
            List<Suspect> own = plan.Rules.MinEpisode > 2 ? [.. found[c]] : Pairs.Without([.. found[c]], null, data);
            RequireSomeLeft(((SubsetModel)All).Alone[c].Data.Count, own.Count, c);
            holes[c] = [.. own.Select(RowOf).Concat(data.Holes?[c] ?? []).Order()];
            lone.AddRange(own);
        }

        return this with
        {
            SetAside = [.. lone.OrderBy(suspect => suspect.Point)],
            Searched = lone.Count == 0 ? All : plan.Info.Bind(data with { Holes = holes }),
        };
    }
}

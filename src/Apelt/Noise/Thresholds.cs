using Apelt.Models;
using Apelt.Noise;

namespace Apelt;

/// <summary>
/// How far the series' own noise reaches, by which the search's candidates are judged, or the way to learn that.
/// Learned ones are in a result's <c>Settings</c>.
/// </summary>
public sealed class Thresholds : INoiseModel
{
    private const string Wrong = "Give the numbers that a result's arguments have.";

    private Thresholds()
    {
    }

    internal Thresholds(double search, double spike, double jump, double[] factors) =>
        (Search, Spike, Jump, Factors) = (search, spike, jump, factors);

    /// <summary>They are learned from the series.</summary>
    public static Thresholds Auto { get; } = new();

    /// <summary>Nothing is judged: the result is the search's optimum.</summary>
    public static Thresholds None { get; } = new();

    /// <summary>Those of noise that is all that the model assumes.</summary>
    internal static Thresholds Clean { get; } = new(1, 0, 0, [1]);

    /// <summary>The factor on the penalties under which candidates are proposed.</summary>
    internal double Search { get; } = 1;

    /// <summary>The height, in units of the noise between neighbours, up to which a spike is ordinary.</summary>
    internal double Spike { get; }

    /// <summary>
    /// The sharpness, in standard deviations, that keeps a candidate whatever its evidence. Only the thresholds of
    /// release 1.1 have one; 0 for none.
    /// </summary>
    internal double Jump { get; }

    /// <summary>The factor on the evidence that 1, 2, 4 and more points need. Empty unless they are known.</summary>
    internal double[] Factors { get; } = [];

    /// <summary>
    /// Where episodes choose their columns, those of each column. Their factors are part of the search's cost, which
    /// leaves nothing to drop.
    /// </summary>
    internal Thresholds[] Columns { get; private init; } = [];

    /// <summary>The same for the steps between sums of 1, 2, 4 and more points, where the noise is dependent.</summary>
    internal double[] Steps { get; init; } = [];

    /// <summary>The evidence that the default alpha asks for. Parts are joined, and scores measured, by this.</summary>
    internal double? Usual { get; init; }

    /// <summary>The points on which the baseline was estimated along with their episodes; 0 if it was given.</summary>
    internal double Points { get; init; }

    /// <summary>The factors without the tails, for intervals. They are kept only beside the yardsticks.</summary>
    internal double[] Variances { get; init; } = [1];

    /// <summary>What findings are scored against; null where they are not scored.</summary>
    internal Yardsticks? Yardsticks { get; init; }

    /// <summary>The same for one of several columns.</summary>
    internal ColumnYardstick? Yardstick { get; private init; }

    /// <summary>For one of several columns that has peers: its contrast with them, and the noise of that.</summary>
    internal (Contrast Contrast, Thresholds Noise)? Peers { get; private init; }

    /// <summary>Those of the columns, and then those of their contrasts.</summary>
    internal Thresholds[] Signals => [.. Columns, .. Columns.Select(own => own.Peers?.Noise).OfType<Thresholds>()];

    internal bool AreScored =>
        Yardsticks is not null || (Columns is not [] && Columns.All(own => own.Yardstick is not null));

    double INoiseModel.Search => Search;

    /// <summary>Whether the noise is known to reach further than the model's.</summary>
    internal bool IsRough => AreKnown && (Search != 1 || Factors is not [1]);

    internal bool AreKnown => Factors.Length > 0;

    /// <summary>The lists of numbers that stand for them in a result's arguments.</summary>
    internal double[][] Lists => (Usual, Yardsticks) switch
    {
        (null, _) when Yardstick is not null =>
        [
            [Search, Spike, Jump, .. Factors], Yardstick.Numbers,
            .. Peers is var (contrast, noise) ? noise.Lists.Prepend(contrast.Numbers) : [],
        ],
        (null, _) => [[Search, Spike, Jump, .. Factors]],
        (double usual, null) => [[Search, Spike, Jump, .. Factors], [usual, Points, .. Steps]],
        (double usual, _) =>
            [[Search, Spike, Jump, .. Factors], [usual, Points, .. Steps], Yardsticks.Numbers, Variances],
    };

    /// <exception cref="ArgumentException">They are not what <see cref="Lists"/> could give.</exception>
    internal static Thresholds Of(params double[][] lists) =>
        lists is [[> 0, >= 0, >= 0, .. { Length: > 0 } factors] first, .. { Length: 0 or 1 or 3 } rest]
            && factors.Min() >= 1
        && lists.Take(2).All(list => list.All(x => x < 1e100))
        && (rest is [] || (rest[0] is [> 0, >= 0, .. var steps] && steps.All(x => x > 0)))
        && (rest.Length < 2
            || (Yardsticks.Of(rest[1]) is not null && rest[2] is not [] && rest[2].All(x => x is >= 1 and < 1e100)))
            ? new(first[0], first[1], first[2], factors)
            {
                Usual = rest is [] ? null : rest[0][0],
                Points = rest is [] ? 0 : rest[0][1],
                Steps = rest is [] ? [] : rest[0][2..],
                Yardsticks = rest.Length < 2 ? null : Yardsticks.Of(rest[1]),
                Variances = rest.Length < 2 ? [1] : rest[2],
            }
            : throw new ArgumentException(Wrong, nameof(lists));

    /// <summary>The same for each of several columns.</summary>
    /// <exception cref="ArgumentException">They are not what <see cref="Lists"/> could give.</exception>
    internal static Thresholds OfColumns(double[][][] lists)
    {
        Thresholds One(double[][] own, int column) => own switch
        {
            [var first] => Of(first),
            [var first, var sizes] when ColumnYardstick.Of(sizes) is { } yardstick => Of(first).With(yardstick),
            [_, _, var numbers, _, _] when Contrast.Of(column, numbers) is { } contrast =>
                One(own[..2], column) is var alone
                    ? alone.With(alone.Yardstick, (contrast, One(own[3..], column)))
                    : alone,
            _ => throw new ArgumentException(Wrong, nameof(lists)),
        };
        Thresholds[] columns = [.. lists.Select(One)];
        return columns.Select(own => own.Peers?.Contrast.Loadings.Length).OfType<int>().Distinct().Count() <= 1
            ? OfColumns(columns)
            : throw new ArgumentException(Wrong, nameof(lists));
    }

    internal static Thresholds OfColumns(Thresholds[] columns) =>
        new(1, columns.Max(column => column.Spike), 0, [1]) { Columns = columns };

    internal Thresholds OfColumn(int column) => Columns.Length > 0 ? Columns[column] : this;

    /// <summary>The columns' factors with their penalties.</summary>
    internal ColumnTerms Terms(double forEach, double forAll, int columns) => new(
        forEach, forAll, [.. (Columns is [] ? Enumerable.Repeat(Clean, columns) : Signals).Select(own => own.Factors)])
    {
        Contrasts = [.. Columns.Select(own => own.Peers?.Contrast).OfType<Contrast>()],
        Farthest = AreScored ? SubsetModel.Farthest : Infinity,
    };

    /// <summary>Those of one of several columns, with a yardstick, peers or other factors.</summary>
    internal Thresholds With(
        ColumnYardstick? yardstick, (Contrast, Thresholds)? peers = null, double[]? factors = null) =>
        new(1, Spike, 0, factors ?? Factors) { Yardstick = yardstick, Peers = peers };

    /// <summary>The same for candidates that were proposed under another factor.</summary>
    internal Thresholds Under(double search, Yardsticks? yardsticks = null) => new(search, Spike, Jump, Factors)
    {
        Steps = Steps,
        Usual = Usual,
        Points = Points,
        Variances = Variances,
        Yardsticks = yardsticks ?? Yardsticks,
    };

    /// <summary>The factor at any length, from a line between the two nearest.</summary>
    internal double FactorAt(int length) => AreKnown ? Doublings.At(Factors, length) : 1;

    /// <summary>The variance of a sum of some length, for each point, or the factor where that is not kept.</summary>
    internal double VarianceAt(int length) => Yardsticks is null ? FactorAt(length) : Doublings.At(Variances, length);

    double INoiseModel.FactorAt(int length) => FactorAt(length);

    double INoiseModel.OrdinarySpike(int column) => OfColumn(column).Spike;
}

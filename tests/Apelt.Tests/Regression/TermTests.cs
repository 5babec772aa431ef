using Apelt.Data;
using Apelt.Normal;
using Apelt.Numerics;
using Apelt.Regression;
using Apelt.Simulation;
using MathNet.Numerics.LinearAlgebra;
using static Apelt.Tests.Planted;

namespace Apelt.Tests.Regression;

/// <summary>The terms and their fit, without any search.</summary>
public class TermTests
{
    private static readonly Period OneDay = Period.Of(TimeSpan.FromDays(1));

    [Fact]
    public void The_band_solver_agrees_with_a_dense_one()
    {
        const int Size = 30;
        var (random, band, dense) = (new SeededRandom(1), new Band(Size), Matrix<double>.Build.Dense(Size, Size));
        var cells = Enumerable.Range(0, Size)
            .SelectMany(i => Enumerable.Range(i, Math.Min(Band.Reach + 1, Size - i)).Select(j => (i, j))).ToList();
        foreach (var (i, j) in cells)
            band[i, j] = dense[i, j] = dense[j, i] = random.Uniform(-1, 1) + (i == j ? 10 : 0);
        double[] sums = Draws.Each(Size, random.Normal), solved = [.. sums, .. new double[Band.Reach]];

        band.SolveAndInvert(solved);

        var inverse = dense.Inverse();
        Assert.All(inverse.Multiply(Vector<double>.Build.Dense(sums)), (x, i) => Assert.Equal(x, solved[i], 1e-12));
        Assert.All(cells, cell => Assert.Equal(inverse[cell.i, cell.j], band[cell.i, cell.j], 1e-12));
    }

    [Fact]
    public void A_season_follows_the_times_across_a_gap()
    {
        var clock = ClockOf([0, 1, 2, 3, 4, 30, 31, 47, 48]);
        var term = new Term(Cycle.Of(OneDay, clock)) { Values = [.. Enumerable.Range(0, 24).Select(k => (double)k)] };
        Assert.Equal([0, 1, 2, 3, 4, 6, 7, 23, 0], Term.Sum([term], clock));
    }

    [Fact]
    public void A_level_runs_straight_between_knots_and_jumps_where_two_coincide()
    {
        var line = new Timeline([0, 2 * Hour, 2 * Hour, 4 * Hour]);
        var term = new Term(line) { Values = [0, 2, 10, 6] };
        Assert.Equal([0, 1, 10, 8, 6, 4], Term.Sum([term], ClockOf([0, 1, 2, 3, 4, 5])));
        Assert.Equal([(2 * Hour, 2, 10)], new Level(term, 6).Shifts);
    }

    [Fact]
    public void A_term_has_no_effect_outside_its_classes()
    {
        var weekend = new Term(null, new DaysOff(48, 48, default)) { Values = [5] };
        Assert.Equal([0, 5, 5, 0, 5], Term.Sum([weekend], ClockOf([47, 48, 95, 96, 168 + 48])));
    }

    [Theory, InlineData(0, 0, 2), InlineData(2, 3, 14)]
    public void A_smooth_takes_the_freedom_that_its_signal_needs(double size, double least, double most)
    {
        double Wave(int hour) => size * Math.Sin(Math.Tau * hour / 24);
        var (smooth, fitted) = Fitted(Wave);
        Assert.InRange(smooth.Freedom, least, most);
        Assert.All(fitted, (value, hour) => Assert.Equal(Wave(hour), value, 0.3));
        Assert.Equal(size > 0, smooth.Evidence(new([1])) > Smooth.Needed);
    }

    [Fact]
    public void A_sharp_peak_is_not_smoothed_away()
    {
        static double Peak(int hour) => hour % 24 == 3 ? 20 : 0;
        Assert.All(Fitted(Peak).Values, (value, hour) => Assert.Equal(Peak(hour), value, 0.6));
    }

    [Theory, InlineData(0, 1), InlineData(0.004, 2)]
    public void A_level_is_no_more_than_the_data_asks_for_in_spite_of_an_episode(double slope, int values)
    {
        var planted = Spell(new(1), 2000, 150, 4, row => slope * row);
        var clock = ClockOf([.. Enumerable.Range(0, 2000)]);
        var choice = LevelChoice.Of(planted.Values, default, clock, new(250, MayShift: true, MustBend: false));

        Assert.Equal(values, choice.Term.Values.Length);
        Assert.All(Term.Sum([choice.Term], clock), (level, row) => Assert.Equal(slope * row, level, 0.15));
        Assert.InRange(Assert.Single(choice.Episodes.Distinct()).Start - planted.Episodes[0].Start, -8, 8);
    }

    [Theory, InlineData(1e6, 1), InlineData(-1e3, 1e-9), InlineData(0, 1e9)]
    public void A_level_that_is_left_out_after_a_jump_does_not_depend_on_the_origin_or_unit(double origin, double unit)
    {
        var (random, clock) = (new SeededRandom(1), ClockOf([.. Enumerable.Range(0, 400)]));
        double[] values = [.. Enumerable.Range(0, 400).Select(row => random.Normal() + (row < 360 ? 0 : 20))];
        var curve = new Term(new Timeline([0, 180 * Hour, 360 * Hour, 360 * Hour, 380 * Hour, 399 * Hour]));
        double[] LevelOf(double[] shown) => new LevelFit(
            new(shown, default, clock, 200, 100), curve, new(1, 8), [new(180, 200)]).Afresh().Choice.Term.Values;

        double[] plain = LevelOf(values), moved = LevelOf([.. values.Select(value => (value + origin) * unit)]);

        Assert.All(plain[3..], level => Assert.Equal(20, level, 1.0));
        Assert.All(moved, (level, knot) => Assert.Equal(plain[knot], (level / unit) - origin, 0.01));
    }

    private static Clock ClockOf(int[] hours)
    {
        var series = new Series(new double[hours.Length]) { Times = Array.ConvertAll(hours, hour => hour * Hour) };
        return new(series, new Observations([series.Columns[0]], default, default, [0, hours.Length], null));
    }

    private static (Smooth Smooth, double[] Values) Fitted(Func<int, double> signal)
    {
        var (random, clock) = (new SeededRandom(1), ClockOf([.. Enumerable.Range(0, 24 * 50)]));
        double[] values = [.. Enumerable.Range(0, clock.Count).Select(hour => signal(hour) + random.Normal())];
        var smooth = new Design(clock, new()).Smooth(new(Cycle.Of(OneDay, clock)));
        smooth.Refit(values, [.. values.Select(_ => 1.0)], dispersion: 1, steps: 10);
        return (smooth, Term.Sum([smooth.Term], clock));
    }
}

using Apelt.Simulation;
using static Apelt.Tests.Planted;

namespace Apelt.Tests.Normal;

/// <summary>Patterns of every kind are normal, and the one spell that breaks them is the episode.</summary>
public class SeasonTests
{
    private static double Wave(double cycles) => double.SinPi(2 * cycles);

    [Theory, InlineData(false), InlineData(true)]
    public void Office_hours_are_normal(bool onlyWeekdays) =>
        AreFound(random => Spell(random, 24 * 42, 8, random.Sign() * 12, hour =>
            hour % 24 is >= 9 and < 17 && !(onlyWeekdays && hour / 24 % 7 >= 5) ? 140 : 100).Every(Hour));

    [Theory, InlineData(true), InlineData(false)]
    public void A_nightly_backup_is_normal_and_one_too_few_or_too_many_is_not(bool isAbsent) => AreFound(random =>
    {
        int odd = (288 * random.Integer(2, 11)) + (isAbsent ? 24 : random.Integer(60, 250));
        bool Runs(int row) => row % 288 is >= 24 and < 28 != (row >= odd && row < odd + 4);
        double[] values = [.. Enumerable.Range(0, 288 * 14).Select(row => random.Normal() + (Runs(row) ? 50 : 20))];
        return new Planted(values, new RowRange(odd, odd + 4)).Every(5 * Minute);
    });

    [Theory, InlineData(true), InlineData(false)]
    public void A_cycle_may_have_any_length(bool hasTimes) => AreFound(random =>
    {
        double length = random.Sign() > 0 ? random.Integer(9, 120) : random.Uniform(9, 120);
        var planted = Spell(random, 1500, 16, random.Sign() * 6, row => 8 * Wave(row / length));
        return hasTimes ? planted.Every(Minute) : planted;
    });

    [Theory, InlineData(3.0), InlineData(3.9)]
    public void Three_cycles_are_enough(double days) =>
        AreFound(random => Spell(random, (int)(144 * days), 12, -9, row => 20 * Wave(row / 144.0)).Every(10 * Minute));

    [Theory, InlineData(false), InlineData(true)]
    public void Months_follow_the_year(bool isNamed) => AreFound(random =>
    {
        var sales = Spell(random, 120, 6, -9, month => 100 + (15 * Wave(month / 12.0)) + (month % 12 == 11 ? 20 : 0));
        DetectionOptions options = new() { Period = isNamed ? Period.Year : null };
        return sales.At(Monday.AddDays(-5).AddMonths) with { Options = options };
    });

    [Fact]
    public void Days_follow_the_week_and_the_year() => AreFound(random =>
        Spell(random, 1461, 14, -8, day => 100 + (12 * Wave(day / 365.25)) + (day % 7 >= 5 ? -10 : 0)).Every(Day));

    [Fact]
    public void Days_follow_the_calendar_month() => AreFound(random =>
        Spell(random, 730, 12, -8, day => Monday.AddDays(day).Day <= 3 ? 130 : 100).Every(Day));

    [Fact]
    public void A_pattern_follows_the_local_clock() => AreFound(random =>
    {
        var (first, change) = (Monday.AddDays(63), new DateTime(2025, 3, 30, 1, 0, 0));
        double Load(int row) =>
            first.AddHours(row + (first.AddHours(row) >= change ? 1 : 0)).Hour is >= 8 and < 18 ? 140 : 100;
        return Spell(random, 24 * 42, 12, 10, Load).At(row => first.AddHours(row));
    });

    [Fact]
    public void Nights_without_noise_do_not_make_the_days_episodes() => AreFound(random =>
    {
        int dim = random.Integer(4, 16);
        double Sun(int row) => Math.Max(0, -double.CosPi(row / 48.0)) * (row / 96 == dim ? 400 : 800);
        double[] values = [.. Enumerable.Range(0, 96 * 21).Select(row => Sun(row) * (1 + (0.03 * random.Normal())))];
        var planted = new Planted(values, new RowRange((96 * dim) + 25, (96 * dim) + 72)) { Slack = 11, Others = 2 };
        return planted.Every(15 * Minute);
    });

    [Fact]
    public void An_outage_over_several_cycles_is_one_episode() => AreFound(random =>
    {
        var planted = Spell(random, 24 * 35, random.Integer(50, 100), 0, hour => 60 + (25 * Wave(hour / 24.0)));
        var (start, end) = planted.Episodes[0];
        return planted.With((row, value) => row >= start && row < end ? 0 : value).Every(Hour);
    });

    [Theory, InlineData(3), InlineData(4)]
    public void A_pattern_from_few_cycles_makes_no_variance_episode(int cycles) => AreFound(random =>
        new(Draws.Each(24 * cycles, random.Normal))
        {
            Options = new() { Model = Model.Variance, Period = Period.Of(24) },
        });

    [Theory, InlineData(Model.Mean), InlineData(Model.Poisson)]
    public void The_periods_are_stated_and_can_be_given(Model model)
    {
        double Effect(int hour) =>
            (2 * Wave(hour / 24.0)) + (hour / 24 % 7 >= 5 ? -3 : 0) + (hour is >= 800 and < 840 ? 3 : 0);
        double[] values = Draws.Values(model, [.. Enumerable.Range(0, 24 * 70).Select(Effect)], new(1));
        var planted = new Planted(values) { Options = new() { Model = model } }.Every(Hour);
        var found = planted.Detect();

        var (day, week) = (Period.Of(TimeSpan.FromDays(1)), Period.Of(TimeSpan.FromDays(7)));
        Assert.Equal(Period.All(day, week), found.Settings.Period);
        Assert.InRange(Assert.Single(found.Episodes).Start, 792, 808);
        var given = planted with { Options = planted.Options with { Period = found.Settings.Period } };
        Assert.Equal(found.Spans(), given.Detect().Spans());
        var inRows = values.Detect(new() { Model = model, Period = Period.All(Period.Of(24), Period.Of(168)) });
        Assert.InRange(Assert.Single(inRows.Episodes).End - found.Episodes[0].End, -1, 1);
    }

    [Fact]
    public void Plain_noise_has_no_season() => Assert.All(Enumerable.Range(1, 30), seed =>
        Assert.Equal(
            Period.None, new Planted(Scenarios.Quiet(1700, seed).Values).Every(Hour).Detect().Settings.Period));
}

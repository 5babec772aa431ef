using System.Text.Json;
using Apelt.Normal;

namespace Apelt.Options;

/// <summary>A column's terms in a fit file.</summary>
internal static class ShapeJson
{
    /// <summary>Beyond anything that values up to 1e100 give, and still safe to square.</summary>
    public const double Largest = 1e105;

    private static readonly string[] SummerTimes = ["none", "europe", "north-america", "australia", "new-zealand"];

    public static void Write(Utf8JsonWriter json, NormalShape shape)
    {
        json.WriteBoolean("multiplies", shape.Multiplies);
        json.Number("centre", shape.Centre);
        json.Number("last_level", shape.Level.Last);
        json.Number("slope", shape.Level.Slope);
        json.Number("window", shape.Level.Window);
        json.Number("range", shape.Level.Range);
        json.Objects("level", shape.Level.Term is { } level ? [level] : Array.Empty<Term>(), term => Write(json, term));
        json.Objects("terms", shape.Terms, term => Write(json, term));
        json.Objects("spread", shape.Spread, term => Write(json, term));
        json.WriteBoolean("spread_ignores_seasons", shape.SpreadIgnoresSeasons);
    }

    public static NormalShape Read(StoredJson stored)
    {
        Term[] Terms(string name, Func<Term, bool> suits)
        {
            Term[] terms = [.. stored[name].Items.Select(Term)];
            stored[name].Require(Array.TrueForAll(terms, term => suits(term)), "has a term of the wrong kind");
            return terms;
        }

        var course = Terms("level", term => term is { Along: Timeline, By: null } or { Along: null, By: Stretches });
        var terms = Terms("terms", term => term.Along is not NormalValue && term.By is not NormalValue);
        var level = Level(stored) with { Term = course.FirstOrDefault() };
        return new(level, terms, stored["centre"].Within(-Largest, Largest))
        {
            Multiplies = stored["multiplies"].Flag,
            Spread = Terms("spread", term => term is { Along: null or Normal.Cycle or NormalValue, By: null }),
            SpreadIgnoresSeasons = stored["spread_ignores_seasons"].Flag,
        };
    }

    /// <summary>A level without its course.</summary>
    public static Level Level(StoredJson stored) =>
        new(null, stored["last_level"].Within(-Largest, Largest), stored["slope"].Within(-Largest, Largest))
        {
            Window = stored.Optional("window")?.Integer(Normal.Level.LeastWindow),
            Range = stored.Optional("range")?.Within(0, Largest),
        };

    public static Cycle Cycle(StoredJson stored)
    {
        var period = FitJson.Checked(stored, () => Options.Read.Period(new("period", "", stored["period"].Text)));
        stored["period"].Require(period.Parts.Count() == 1, "is not one period");
        return new(period, stored["phases"].Integer(1), stored["origin"].Number)
        {
            SummerTime = Rule(stored),
            FromEnd = stored["from_end"].Flag,
            Interpolates = stored.Optional("interpolates")?.Flag ?? false,
        };
    }

    private static void Write(Utf8JsonWriter json, Term term)
    {
        Write(json, "along", term.Along);
        Write(json, "by", term.By);
        json.Number("span", term.Span);
        json.Number("leverage", term.Leverage);
        json.Numbers("values", term.Values);
    }

    private static void Write(Utf8JsonWriter json, string name, Axis? axis)
    {
        if (axis is null)
            return;
        json.WriteStartObject(name);
        switch (axis)
        {
            case Cycle cycle:
                json.WriteString("period", OptionTable.Text(new() { Period = cycle.Period }, "period"));
                json.WriteNumber("phases", cycle.Phases);
                json.Number("origin", cycle.Origin);
                json.WriteString("summer_time", SummerTimes[(int)cycle.SummerTime]);
                json.WriteBoolean("from_end", cycle.FromEnd);
                json.WriteBoolean("interpolates", cycle.Interpolates);
                break;
            case DaysOff days:
                json.WriteNumber("first_hour", days.From);
                json.WriteNumber("hours", days.Hours);
                json.WriteString("summer_time", SummerTimes[(int)days.SummerTime]);
                break;
            case CovariateAxis covariate:
                json.WriteString("covariate", covariate.Name);
                json.Number("time_constant", covariate.TimeConstant);
                json.Numbers("numbers", covariate.Values);
                json.Strings("classes", covariate.Texts);
                break;
            case EventAxis events:
                json.WriteString("event", events.Name);
                json.WriteNumber("knots", events.Count);
                json.Number("width", events.Width);
                json.Number("lead", events.Lead);
                break;
            case Timeline line:
                json.Numbers("times", line.Times);
                break;
            case Stretches stretches:
                json.Numbers("starts", stretches.Starts);
                break;
            case NormalValue normal:
                json.Numbers("normal_values", normal.Values);
                break;
        }

        json.WriteEndObject();
    }

    private static Term Term(StoredJson stored)
    {
        Axis? Optional(string name) => stored.Optional(name) is { } axis ? Axis(axis) : null;
        var term = new Term(Optional("along"), Optional("by"))
        {
            Span = stored["span"].Within(1, 1e18),
            Leverage = stored["leverage"].Within(0, 1),
            Values = stored["values"].Numbers(-Largest, Largest),
        };
        stored["values"].Require(term.Values.Length == (long)term.Knots * term.Classes, "has the wrong length");
        stored.Require(
            term.By is not (Timeline or EventAxis or NormalValue or CovariateAxis { IsClasses: false }),
                "has no classes");
        return term;
    }

    private static Axis Axis(StoredJson stored)
    {
        double[] Ascending(string name, int fewest, bool mayRepeat = true)
        {
            double[] knots = stored[name].Numbers(double.MinValue, double.MaxValue);
            bool ascends = (mayRepeat ? knots : knots.Distinct()).Order().SequenceEqual(knots);
            stored[name].Require(knots.Length >= fewest && ascends, "does not ascend");
            return knots;
        }

        bool Has(string name) => stored.Optional(name) is not null;
        return Has("period") ? Cycle(stored)
            : Has("hours") ? new DaysOff(stored["first_hour"].Integer(0), stored["hours"].Integer(1), Rule(stored))
            : Has("event") ? new EventAxis(
                stored["event"].Text, stored["knots"].Integer(1), stored["width"].Within(1e-300, Largest),
                stored["lead"].Within(0, Largest))
            : Has("times") ? new Timeline(Ascending("times", 2))
            : Has("starts") ? new Stretches(Ascending("starts", 1))
            : Has("normal_values") ? new NormalValue(Ascending("normal_values", 2))
            : new CovariateAxis(
                stored["covariate"].Text,
                Ascending("numbers", 0, mayRepeat: false),
                [.. stored["classes"].Items.Select(item => item.Text)])
            {
                TimeConstant = stored["time_constant"].Within(0, Largest),
            };
    }

    private static SummerTime Rule(StoredJson stored)
    {
        int rule = Array.IndexOf(SummerTimes, stored["summer_time"].Text);
        stored["summer_time"].Require(rule >= 0, "is unknown");
        return (SummerTime)rule;
    }
}

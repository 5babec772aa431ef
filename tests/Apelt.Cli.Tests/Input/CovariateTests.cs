using System.Globalization;
using Apelt.Tables.Files;
using Apelt.Tables.Sources;
using ParquetSharp;
using static Apelt.Cli.Tests.Input.Reading;

namespace Apelt.Cli.Tests.Input;

public class CovariateTests
{
    private static readonly InputOptions Both = With("heat", "kind");

    [Theory]
    [InlineData("load,heat,kind\n5.5,1.5,a\n7.5,,b\n6.5,-3,NA\n2.5,4,a\n")]
    [InlineData("kind;heat;load\na;1,5;5,5\nb;NA;7,5\n;-3;6,5\na;4;2,5\n")]
    [InlineData("""{"load": [5.5, 7.5, 6.5, 2.5], "heat": [1.5, null, -3, 4], "kind": ["a", "b", null, "a"]}""")]
    [InlineData("""
        {"load": 5.5, "heat": 1.5, "kind": "a"}
        {"load": 7.5, "kind": "b"}
        {"load": 6.5, "heat": -3}
        {"load": 2.5, "heat": 4, "kind": "a"}
        """)]
    public void Numbers_give_numbers_and_text_classes(string text)
    {
        var input = One(text, Both);

        Assert.Equal([5.5, 7.5, 6.5, 2.5], input.Values());
        Assert.Equal("heat 1.5 NaN -3 4; kind 'a' 'b' NaN 'a'", Spelled(input));
    }

    [Fact]
    public void Workbooks_and_Parquet_hold_them_too()
    {
        byte[] book = Workbooks.Book(["load", "heat", "kind"], [5.5, 1.5, "a"], [7.5, null, "b"], [6.5, -3, null]);
        Assert.Equal("heat 1.5 NaN -3; kind 'a' 'b' NaN", Spelled(One(book, Both)));

        byte[] parquet = ParquetTests.Example(Compression.Snappy, ParquetTests.Coding.Dictionary, v2: true, rows: 4);
        Assert.Equal(
            "small 0 114 104 94; flag 'true' 'true' 'true' 'true'; site 'Süd-0' NaN 'Säd-2' 'Süd-3'",
            Spelled(One(parquet, With("small", "flag", "site") with { Columns = ["level"] })));
    }

    [Fact]
    public void Truth_has_one_spelling() => Assert.Equal(
        "open 'true' 'false' 'true' 'false'",
        Spelled(One("open,load\nTRUE,1.5\nFalse,2.5\ntrue,0.5\nFALSE,4\n", With("open"))));

    [Fact]
    public void A_name_matches_loosely_and_counts_once() =>
        Assert.Equal("Air Temp 7 9", Spelled(One("load,Air Temp\n1.5,7\n2.5,9\n", With("air_temp", "2"))));

    [Fact]
    public void They_follow_their_rows_into_samples_groups_and_order()
    {
        const string text = "who,site,at,x,y,heat,kind\n"
            + "p,n,2,1,1,10,a\nq,n,2,2,2,20,b\np,s,1,3,3,30,c\nq,n,1,4,4,40,d\np,n,1,5,5,50,e\n";
        var options = Both with { Columns = ["x", "y"], Sample = "who", Group = "site", Position = "at" };
        const string p = "heat 50 10 30; kind 'e' 'a' 'c'", q = "heat 40 20; kind 'd' 'b'";

        Assert.Equal([p, p, q, q], All(text, options).Select(Spelled));
        Assert.Equal([p, q], All(text, options with { Joint = true }).Select(Spelled));
    }

    [Theory]
    [InlineData(null, false), InlineData("*", false), InlineData("*a*", false), InlineData(null, true)]
    public void One_is_never_taken_for_values(string? column, bool joint)
    {
        var options = With("value", "heat") with { Columns = column is null ? [] : [column], Joint = joint };

        Assert.Equal(["load"], One("value,load,heat\n1.5,7.5,3\n0.5,2.5,9\n2.5,4.5,1\n", options).ColumnNames);
    }

    [Theory]
    [InlineData("time"), InlineData("date"), InlineData("chrom"), InlineData("host"), InlineData("sample")]
    public void One_is_never_taken_for_a_position_or_a_key(string name)
    {
        string Cell(int i) =>
            name switch { "time" => $"{40 - i}", "date" => $"2024-01-0{9 - (i % 4)}", _ => $"chr{i % 2}" };
        var input = One($"{name},load\n" + Lines(40, i => $"{Cell(i)},{i * i % 7}.5"), With(name));

        Assert.Equal(Enumerable.Range(0, 40).Select(i => (i * i % 7) + 0.5), input.Values());
        Assert.Null(input.Positions);
        Assert.Empty(input.GroupNames);
    }

    [Fact]
    public void The_user_may_give_one_another_role()
    {
        var input = One("site,load\nn,1.5\ns,2.5\nn,0.5\n", With("site") with { Group = "site" });

        Assert.Equal(["n", "s"], input.GroupNames);
        Assert.Equal("site 'n' 'n' 's'", Spelled(input));
    }

    [Fact]
    public void Those_of_depths_are_spent_on_their_bias()
    {
        var input = One("chrom,pos,depth,gc\nchr1,100,30,0.4\nchr1,200,60,0.5\nchr1,300,30,0.6\n", With("gc"));

        Assert.Equal([0, 1, 0], input.Values());
        Assert.Empty(input.Series.Covariates);
        Assert.Contains(input.Notes, note => note.Contains("gc", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("2.5", "NaN 2.5"), InlineData("Easter", "NaN 'Easter'"), InlineData("", "NaN NaN")]
    public void After_empty_first_rows_the_first_filled_cell_decides(string cell, string end) => Assert.EndsWith(
        end, Spelled(One("load,late\n" + Lines(1500, i => $"{i % 7}.5,") + $"1.5,{cell}\n", With("late"))));

    [Theory]
    [InlineData(7, 8), InlineData(2000, 2001), InlineData(0, 1000)]
    public void Text_among_numbers_is_named(int start, int end) => Assert.Equal(
        $"data: line {start + 2}, column 'heat': 'offline' is not a number. Correct it, or write NA for a missing "
            + "value.",
        Refusal("load,heat\n" + Lines(3000, i => $"1.5,{(i >= start && i < end ? "offline" : i)}"), With("heat")));

    [Theory]
    [InlineData("cold", null, "no column 'cold' for --covariate. The columns are 'load', 'heat'.")]
    [InlineData("*", null, "--covariate '*' fits several columns")]
    [InlineData("heat", "heat", "column 'heat' cannot both hold the values and be a covariate.")]
    [InlineData("heat", "h*", "column 'heat' cannot both hold the values and be a covariate.")]
    [InlineData("heat load", null, "every column is a covariate")]
    [InlineData("heat", null, "line 3, column 'heat': 'inf' is infinite")]
    public void A_wrong_use_is_named(string names, string? column, string message) => Assert.Contains(
        message,
        Refusal(
            "load,heat\n1.5,7\n2.5,inf\n", With(names.Split(' ')) with { Columns = column is null ? [] : [column] }));

    [Fact]
    public void A_source_may_know_that_numbers_are_classes()
    {
        using var source = new ListSource([new(["1.5", "12", "1"], 1), new(["2.5", "3", "0"], 2)])
        {
            Names = ["load", "month", "open"],
            TypeOf = column => (ColumnType)column,
        };

        var options = With("month", "open");
        var all = SeriesReader.Read("data", source, options, new(), TestContext.Current.CancellationToken);

        Assert.Equal("month '12' '3'; open 'true' 'false'", Spelled(Assert.Single(all)));
    }

    private static InputOptions With(params string[] covariates) => new() { Covariates = covariates };

    /// <summary>Each covariate's name and cells, with classes in quotes.</summary>
    private static string Spelled(InputSeries input) => string.Join("; ", input.Series.Covariates.Select(covariate =>
        string.Join(' ', covariate.Values.ToArray()
            .Select(x => covariate.Classes.Count == 0 || double.IsNaN(x)
                ? x.ToString(CultureInfo.InvariantCulture)
                : $"'{covariate.Classes[(int)x]}'")
            .Prepend(covariate.Name))));
}

using System.Text;
using Apelt.Tables.Files;
using Apelt.Tables.Sources;
using static Apelt.Cli.Tests.Input.Reading;

namespace Apelt.Cli.Tests.Input;

public class DelimitedTextTests
{
    private const string Body = "2024-01-30,1.5\n2024-01-31,-2.25\n2024-02-01,1234.5\n";
    private const string Clean = "date,level\n" + Body;

    private static readonly double[] Expected = [1.5, -2.25, 1234.5];

    [Theory]
    [InlineData(Clean)]
    [InlineData("date\tlevel\n2024-01-30\t1.5\n2024-01-31\t-2.25\n2024-02-01\t1234.5")]
    [InlineData("date;level\r\n2024-01-30;1,5\r\n2024-01-31;-2,25\r\n2024-02-01;1.234,5\r\n")]
    [InlineData("date|level\r2024-01-30|1.5\r2024-01-31|-2.25\r2024-02-01|1,234.5\r")]
    [InlineData("  date   level\n2024-01-30    1.5\n 2024-01-31  -2.25 \n2024-02-01 1234.5\n")]
    [InlineData("date level\n2024-01-30 1,5\n2024-01-31 -2,25\n2024-02-01 1234,5\n")]
    [InlineData("date, level \n2024-01-30, 1.5\r\n2024-01-31 , -2.25\n2024-02-01, \"1,234.5\"\n")]
    [InlineData("\"date\",\"level\"\n\"2024-01-30\",\"1,5\"\n\"2024-01-31\",\"-2,25\"\n\"2024-02-01\",\"1 234,5\"\n")]
    [InlineData("date,level\n2024-01-30,$1.50\n2024-01-31,($2.25)\n2024-02-01,\"$1,234.50\"\n")]
    [InlineData("date;level\n2024-01-30;1,50 €\n2024-01-31;2,25- €\n2024-02-01;1\u00A0234,50 €\n")]
    [InlineData("date,level\n2024-01-30,1.5%\n2024-01-31,−2.25 %\n2024-02-01,1.2345E+03%\n")]
    [InlineData("sep=:\ndate:level\n2024-01-30:1.5\n2024-01-31:-2.25\n2024-02-01:1234.5\n")]
    [InlineData("Levels at the weir, 2024\n\n" + Clean)]
    [InlineData("Levels at the weir\n" + Clean)]
    [InlineData("Exported,2024-03-01\nRows,3\n\n" + Clean)]
    [InlineData("# a 5\" pipe, measured\n# by hand; twice\n" + Clean + "# end\n")]
    [InlineData("# date,level\n" + Body)]
    [InlineData(",River\n" + Clean)]
    [InlineData("date,level\n,[m]\n" + Body)]
    [InlineData("date,level\n,-\n" + Body)]
    [InlineData("date,level\n2024-01-30,１．５\n2024-01-31,－２．２５\n2024-02-01,1234.5\n")]
    [InlineData("date,level\nUTC,m\n" + Body)]
    [InlineData("\n\ndate,level\n\n2024-01-30,1.5\n,\n  \n2024-01-31,-2.25\n2024-02-01,1234.5\n,\n\n")]
    [InlineData("date,level,\n2024-01-30,1.5,\n2024-01-31,-2.25,\n2024-02-01,1234.5,\n")]
    [InlineData(Clean + "Total,1233.75\n\nSource: the river board\n")]
    [InlineData("date,level,\n2024-01-30,1.5,\n2024-01-31,-2.25,\n2024-02-01,1234.5,\n,Total,1233.75\n")]
    [InlineData(Clean + ",Total,1233.75\n"), InlineData(Clean + "Gesamtergebnis,1233.75\n")]
    [InlineData("date,level,note\n2024-01-30,1.5,\"a\nb\nc\"\n2024-01-31,-2.25,\"d\ne\nf\"\n"
        + "2024-02-01,1234.5,\"g\nh\ni\"")]
    [InlineData("```csv\n" + Clean + "```\n")]
    [InlineData("|date|level|\n|---|--:|\n|2024-01-30|1.5|\n|2024-01-31|-2.25|\n|2024-02-01|1234.5|\n")]
    [InlineData("date,note,level\n2024-01-30,\"a,\n\"\"b\"\"\",1.5\n2024-01-31,,-2.25\n2024-02-01,c,1234.5\n")]
    [InlineData("date,note,level\n2024-01-30,5\" pipe,1.5\n2024-01-31,,-2.25\n2024-02-01,6\" pipe,1234.5\n")]
    [InlineData("\"date\" \"level\"\n\"1\" 2024-01-30 1.5\n\"2\" 2024-01-31 -2.25\n\"3\" 2024-02-01 1234.5\n")]
    public void Every_way_of_saving_a_table_gives_the_clean_result(string text)
    {
        InputSeries input = One(text);

        Assert.Equal("level", input.Name);
        Assert.Equal(Expected, input.Values());
        Assert.Equal("2024-02-01", input.Positions!.Text!(2));
        Assert.Equal(Seconds(new(2024, 1, 30)), input.Series.Times.Span[0]);
    }

    [Theory]
    [InlineData("1.5\n-2.25\n1234.5")]
    [InlineData("\n1.5\n\n-2.25\n# checked\n1234.5\n\n")]
    [InlineData("level\n1,5\n-2,25\n1234,5\n")]
    [InlineData("level\n1,5\n-2,25\n1 234,5\n")]
    [InlineData("level\r\r\n1.5\r\r\n-2.25\r\r\n1234.5\r\r\n")]
    [InlineData("The levels of the river\nlevel\n1.5\n-2.25\n1234.5\n")]
    [InlineData("Report for March, 2024\nRiver level\n1.5\n-2.25\n1234.5\n")]
    [InlineData("Pump test rig\nt level\n1 1.5\n2 -2.25\n3 1234.5\n")]
    [InlineData("1.5,-2.25,1234.5\n")]
    [InlineData("1.5, -2.25, 1234.5")]
    [InlineData("1.5 -2.25   1234.5")]
    [InlineData("1,5 -2,25 1234,5")]
    [InlineData("1,5;-2,25;1234,5")]
    [InlineData("level\t1.5\t-2.25\t1234.5")]
    [InlineData(",0\n0,1.5\n1,-2.25\n2,1234.5\n")]
    [InlineData(Body)]
    public void Lists_and_tables_without_a_header_are_read(string text) => Assert.Equal(Expected, One(text).Values());

    [Theory]
    [InlineData(65001, false)]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(12000, true)]
    [InlineData(1252, false)]
    public void Encodings_are_recognised(int codePage, bool withMark)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        byte[] text = encoding.GetBytes("Höhe €\n1.5\n-2.25\n1234.5\n");

        InputSeries input = One([.. withMark ? encoding.GetPreamble() : [], .. text]);

        Assert.Equal("Höhe €", input.Name);
        Assert.Equal(Expected, input.Values());
        Assert.Equal(codePage == 1252, input.Said().Contains("Windows-1252"));
    }

    [Fact]
    public void Gzip_is_read_in_one_member_or_in_many_as_bgzip_writes_it()
    {
        Assert.Equal(Expected, One(Gzip(Clean)).Values());
        Assert.Equal(Expected, One([.. Gzip(Clean[..20]), .. Gzip(Clean[20..]), .. Gzip("")]).Values());
    }

    [Theory, InlineData("#alerts"), InlineData("//nas/share")]
    public void A_first_series_may_be_named_like_a_comment(string name) => Assert.Equal(
        $"{name} 5 1 7, b 2 3 4",
        All($"#made,by,1\nhost,t,y\n{name},1,5\n{name},2,1\n{name},3,7\nb,1,2\nb,2,3\nb,3,4\n",
            new() { Sample = "host", Columns = ["y"] }).Outline());

    [Fact]
    public void Rows_after_the_end_of_gzip_get_a_warning()
    {
        Assert.Empty(One([.. Gzip(Clean[..20]), .. Gzip(Clean[20..])]).Warnings);
        Assert.Contains("follow the end of the gzip data", One([.. Gzip(Clean), .. "7\n"u8]).Warnings[0]);
        Assert.Contains("follow the end", One([.. Gzip(Clean), .. new byte[100_000], .. Gzip("7\n")]).Warnings[0]);
    }

    [Fact]
    public void Zstd_is_read_unless_it_is_damaged()
    {
        using var zstd = new ZstdSharp.Compressor();
        byte[] Frame(string text) => zstd.Wrap(Encoding.UTF8.GetBytes(text)).ToArray();

        Assert.Equal(Expected, One([.. Frame(Clean[..20]), .. Frame(Clean[20..])]).Values());
        Assert.Contains("damaged or cut short", Refusal(Frame(Clean)[..^5]));
        Assert.Contains("damaged or cut short", Refusal([.. Frame(Clean), .. "7\n8\n9\n"u8]));
    }

    [Theory]
    [InlineData("windows-1250", "Łódź"), InlineData("shift_jis", "東京"), InlineData("utf-16BE", "東京")]
    public void A_named_encoding_is_used(string encoding, string name)
    {
        var options = new InputOptions { Encoding = TextEncoding.Named(encoding) };

        Assert.Equal(name, One(options.Encoding!.GetBytes($"{name}\n5\n1\n7\n"), options).Name);
        Assert.Equal(name, One($"\uFEFF{name}\n5\n1\n7\n", options).Name);
    }

    [Fact]
    public void Bytes_that_a_named_encoding_lacks_stay_apart()
    {
        var all = All(
            Encoding.Latin1.GetBytes("host,y\nSüd,1\nSöd,2\n"), new() { Sample = "host", Encoding = Encoding.UTF8 });

        Assert.Equal(@"S\xFCd 1, S\xF6d 2", all.Outline());
        Assert.Contains("not utf-8", Assert.Single(all[0].Warnings));
    }

    [Theory]
    [InlineData("Salted__\u0001"), InlineData("age-encryption.org/v1\n"), InlineData("\u008C\r\u0004\t\u0003")]
    public void An_encrypted_file_is_called_that(string start) =>
        Assert.Contains("the file is encrypted", Refusal(Encoding.Latin1.GetBytes(start)));

    [Fact]
    public void Gzip_that_is_cut_short_is_refused() =>
        Assert.Contains("cut short", Refusal(Gzip(Lines(5000, i => $"{i * 7919 % 1000}"))[..^100]));

    [Fact]
    public void Bgzip_that_is_cut_between_two_blocks_is_refused()
    {
        using var file = new MemoryStream();
        var bgzip = new Bgzf(file);
        bgzip.Write(Encoding.UTF8.GetBytes(Lines(50_000, i => $"{i * 7919 % 1000}")));
        bgzip.Finish();

        Assert.Equal(50_000, One(file.ToArray()).Series.Length);
        Assert.Contains("cut short", Refusal(file.ToArray()[..^Bgzf.End.Length]));
    }

    [Theory]
    [InlineData("run,failed\n1,TRUE\n2,FALSE\n3,NA\n4,TRUE")]
    [InlineData("True\nFalse\nNone\nTrue")]
    [InlineData("[true,false,null,true]")]
    public void True_and_false_are_one_and_zero(string text) => Assert.Equal([1, 0, double.NaN, 1], One(text).Values());

    [Theory]
    [InlineData("")]
    [InlineData("NA")]
    [InlineData("NaN")]
    [InlineData("null")]
    [InlineData("#N/A")]
    [InlineData("n/a")]
    [InlineData("\"\"")]
    public void Missing_values_keep_their_rows(string missing)
    {
        double[] expected = [double.NaN, 5, double.NaN, 7, 2];

        InputSeries table = One($"t,y\n1,{missing}\n2,5\n3,{missing}\n4,7\n5,2\n");
        InputSeries column = One($"y\n{missing}\n5\n{missing}\n7\n2\n\n");

        Assert.Equal(expected, table.Values());
        Assert.Equal(expected, column.Values());
        Assert.Equal([1, 2, 3, 4, 5], table.Coordinates());
        Assert.Equal(["line 2", "line 4", "line 5"], [column.Place(0), column.Place(2), column.Place(3)]);
    }

    [Theory]
    [InlineData("t,y\n1,5\n\n2,oops\n3,1\n4,7", "data: line 4, column 'y': 'oops' is not a number.")]
    [InlineData("t,y\n1,oops\n2,5\n3,1\n4,7", "line 2, column 'y': 'oops' is not a number")]
    [InlineData("y\noops\n5\n1\n7", "line 2, column 'y': 'oops' is not a number")]
    [InlineData("5\noops\n1\n7\n3", "line 2, column 'value': 'oops' is not a number")]
    [InlineData("5\n1\n7\n3\noops", "line 5, column 'value': 'oops' is not a number")]
    [InlineData("y\n5\n#DIV/0!\n1\n7", "line 3, column 'y': '#DIV/0!' is not a number")]
    [InlineData("y\n5\n\u001b[31m\n1\n7", "'?[31m' is not a number")]
    [InlineData("y\n5\n-Inf\n1\n7", "line 3, column 'y': '-Inf' is infinite")]
    [InlineData("y\n5\ntrue\n1\n7", "'true' is not a number")]
    [InlineData("y\n5\n1e999\n1\n7", "'1e999' is infinite")]
    [InlineData("y\n5\n1,2,3\n1\n7", "'1,2,3' is not a number")]
    [InlineData("t;y\n1;1.5\n2;2.5\n3;3,5\n4;0.5", "line 4, column 'y': '3,5' is not a number with the column's")]
    [InlineData("t,y\n1,1,5\n2,2,5\n3,0,5", "line 2 has 3 cells, but the table has 2 columns")]
    [InlineData("t y z\n1 5 a\n2 b\n3 1 c\n4 7 d", "line 3 has 2 cells, but the table has 3 columns")]
    [InlineData("t,n,y\n1,a,5\n2,\"b,1\n3,c,2\n4,d,9", "line 3, column 2: a quote (\") is not closed")]
    [InlineData("", "data: the file is empty.")]
    [InlineData(" \n\n", "the file is empty")]
    [InlineData("t,y\n", "a header and no rows")]
    [InlineData("\0\u0001\u0002\0\0\u0003\u0004", "the file is binary")]
    [InlineData("BZh91AY&SY", "packed with bzip2")]
    public void Bad_input_is_named_with_its_place(string text, string message) =>
        Assert.Contains(message, Refusal(text));

    [Fact]
    public void A_missing_file_and_a_folder_are_named()
    {
        static string Message(string path) => Assert.Throws<InputException>(
            () => SeriesReader.Read(path, new(), TestContext.Current.CancellationToken)).Message;

        Assert.Equal("absent.csv: no such file.", Message("absent.csv"));
        Assert.Contains("this is a folder", Message(Repository.Root));
    }

    [Theory]
    [InlineData("t\ty\n1\t1,234\n2\t5,678\n3\t2,500\n", ',', 1.234)]
    [InlineData("t\ty\n1\t1,234\n2\t5,678\n3\t2,500\n", '.', 1234)]
    [InlineData("t;y\n1;1.234\n2;987\n3;2.500\n", ',', 1234)]
    [InlineData("7,5\n3,25\n8,1\n", ',', 7.5)]
    public void An_ambiguous_separator_asks_for_the_decimal_mark(string text, char mark, double first)
    {
        Assert.Contains("--decimal", Refusal(text));
        Assert.Equal(first, One(text, new() { DecimalMark = mark }).Values()[0]);
    }

    [Theory]
    [InlineData("t,y\n1,1.234\n2,5.678\n3,2.500\n", 1.234)]
    [InlineData("t;y\n1;1,234\n2;5,678\n3;2,500\n", 1.234)]
    [InlineData("t,y\n1,\"1,234\"\n2,987\n3,\"2,500\"\n", 1234)]
    [InlineData("t\ty\n0,5\t1,234\n1,5\t5,678\n2,5\t2,500\n", 1.234)]
    [InlineData("7,5\n3,05\n8,1\n", 7.5)]
    public void The_rest_of_the_table_settles_a_separator(string text, double first) =>
        Assert.Equal(first, One(text).Values()[0]);

    [Fact]
    public void A_decimal_comma_may_first_appear_after_many_whole_numbers() =>
        Assert.Equal(2.5, One("t\ty\n" + Lines(3000, i => $"{i}\t{i % 7}") + "3000\t2,5\n").Values()[^1]);

    [Fact]
    public void The_user_can_say_whether_there_is_a_header_and_what_the_delimiter_is()
    {
        InputSeries named = One("2024\n5\n1\n", new() { Header = true });

        Assert.Equal(("2024", 2), (named.Name, named.Series.Length));
        Assert.Contains("line 1", Refusal("oops\n5\n1\n", new() { Header = false }));
        Assert.Equal([5, 1, 7], One("t~y\n1~5\n2~1\n3~7", new() { Delimiter = '~' }).Values());
    }

    [Fact]
    public void Of_two_full_rows_of_names_the_header_has_the_one_asked_for() =>
        Assert.Equal(Expected, One("When,River\n" + Clean, new() { Columns = ["Level"] }).Values());

    [Fact]
    public void Named_rows_may_start_with_missing_values()
    {
        InputSeries input = One("probe,y\na,\nb,\nc,5\nd,1\ne,7\n");

        Assert.Equal("y", input.Name);
        Assert.Equal([double.NaN, double.NaN, 5, 1, 7], input.Values());
    }

    [Fact]
    public void Lines_are_counted_through_comments_gaps_and_line_breaks_in_cells()
    {
        InputSeries input = One("# one\n# two\nt,note,y\n1,\"a\nb\",5\n\n2,c,1\n# three\n3,d,7\n4,e,2\n");

        Assert.Equal(["line 4", "line 7", "line 9", "line 10"], Enumerable.Range(0, 4).Select(input.Place));
    }

    [Fact]
    public void A_short_row_is_missing_its_values_with_a_warning()
    {
        InputSeries input = One("t,y\n1,5\n2,1\n3,7\n4");

        Assert.Equal([5, 1, 7, double.NaN], input.Values());
        Assert.Contains("1 short row", input.Said());
    }

    [Theory]
    [InlineData("depth [m]")]
    [InlineData("<script>")]
    [InlineData("=cmd()")]
    [InlineData("[m]")]
    public void Headers_stay_as_written(string header) => Assert.Equal(header, One($"{header}\n5\n1\n7\n").Name);

    [Fact]
    public void Tiny_p_values_are_read() => Assert.Equal([1e-300, 0, 1], One("p\n1e-300\n1e-400\n1\n").Values());
}

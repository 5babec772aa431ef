using System.Globalization;
using System.Text;
using Apelt.Cli.Input;
using Apelt.Cli.Input.Cells;
using Apelt.Cli.Input.Columns;
using static Apelt.Cli.Tests.Input.Reading;

namespace Apelt.Cli.Tests.Input;

public class ParserPropertyTests
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    private readonly Random _random = new(20);

    [Fact]
    public void Numbers_parse_to_the_same_bits_as_in_the_framework()
    {
        for (int run = 0; run < 200_000; run++)
        {
            // Halves above 2^53 are exact ties, which the fast path must leave alone or round to even.
            string digits = run % 4 == 0 ? $"{_random.NextInt64(1L << 52, 1L << 54)}5" : Text("0123456789", 1, 22);
            int decimals = run % 4 == 0 ? 1 : _random.Next(digits.Length), power = _random.Next(25);
            string text = Pick("", "-") + digits.Insert(digits.Length - decimals, ".")
                + Pick("", "", "", $"e-{power:00}", $"E+{power:00}", $"e{_random.Next(-330, 310)}");

            Assert.True(NumberText.TryParse(text, '.', out double value), text);
            Assert.True(double.Parse(text, Invariant).Equals(value), text);
        }
    }

    [Fact]
    public void Numbers_survive_any_separators_signs_and_symbols()
    {
        for (int run = 0; run < 20_000; run++)
        {
            string mark = Pick(".", ",");
            var format = new NumberFormatInfo
            {
                CurrencyDecimalSeparator = mark,
                CurrencyGroupSeparator = Pick(mark == "." ? "," : ".", " ", "\u00A0", "\u202F", "'", ""),
                CurrencySymbol = Pick("$", "€", "£", "%", "R$"),
                CurrencyPositivePattern = _random.Next(4),
                CurrencyNegativePattern = _random.Next(17),
                NegativeSign = Pick("-", "−"),
            };
            decimal amount = (_random.NextInt64(-1L << 40, 1L << 40) >> _random.Next(40)) / 100m;
            string text = amount.ToString("C2", format);

            Assert.True(NumberText.TryParse(text, mark[0], out double value), text);
            Assert.Equal((double)amount, value);
        }
    }

    [Fact]
    public void Times_survive_any_spelling()
    {
        for (int run = 0; run < 20_000; run++)
        {
            var zone = TimeSpan.FromMinutes(30 * _random.Next(-24, 25));
            var time = new DateTimeOffset(DateTime.UnixEpoch.AddSeconds(_random.Next()).Ticks, zone);
            string date = Pick("yyyy-MM-dd", "yyyy/M/d", "dd/MM/yyyy", "d.M.yy", "d MMM yyyy", "dddd, MMMM d, yyyy");
            string clock = Pick(" HH:mm:ss", " H:mm:ss.fff", " h:mm:ss tt"), offset = Pick("", "zzz", " zzz");
            string text = time.ToString(date + clock + offset, Invariant);

            Assert.True(TimeText.TryParse(text, out Moment moment), text);
            Assert.Equal(Seconds(time.DateTime), moment.DayFirst);
            Assert.Equal(offset == "" ? double.NaN : zone.TotalSeconds, moment.Offset);
        }
    }

    [Fact]
    public void Stored_text_comes_back_unchanged()
    {
        var column = new TextColumn(new(0, "text", []));
        List<string> cells = [""];
        for (int row = 1; row < 20_000; row++)
        {
            string start = cells[^1][.._random.Next(cells[^1].Length + 1)];
            cells.Add(start + Text(Pick("ab", "ab", "aé日\0ÿ"), 0, Pick(3, 3, 400)));
        }

        cells.ForEach(cell => column.Add(cell));

        Assert.Equal(cells, Enumerable.Range(0, cells.Count).Select(row => column[row]));
    }

    [Fact]
    public void A_table_in_any_dialect_and_order_comes_back_grouped_and_stably_sorted()
    {
        for (int run = 0; run < 300; run++)
        {
            (string delimiter, string end) = (Pick(",", "\t", ";", "|", "  "), Pick("\n", "\r\n", "\r"));
            (string mark, bool quoteAll) = (Pick(".", ","), Pick(true, false));
            var rows = Enumerable.Range(0, Pick(4, 30, 1500)).Select(_ => (
                Sample: Pick("s1", "s2", "s 3"), Group: Pick("x", "y,z", "ü"), At: _random.Next(9),
                Value: Math.Round((_random.NextDouble() - 0.5) * 1e4, 2) + 0.0)).ToList();
            string Line(params string[] cells) => string.Join(delimiter, cells.Select(
                cell => quoteAll || cell.Contains(delimiter[0]) ? $"\"{cell}\"" : cell)) + end + Pick("", "", "", end);
            string text = Pick("", $"A title{end}{end}", $"# note{end}") + Line("who", "part", "at", "y")
                + string.Concat(
                rows.Select(r => Line(r.Sample, r.Group, $"{r.At}", r.Value.ToString(Invariant).Replace(".", mark))));

            var all = All(text, new() { Sample = "who", Group = "part", Position = "at", Columns = ["y"] });

            Assert.Equal(
                rows.GroupBy(r => r.Sample).Select(sample =>
                    sample.GroupBy(r => r.Group).SelectMany(group => group.OrderBy(r => r.At)).Select(r => r.Value)),
                all.Select(input => input.Values()));
        }
    }

    [Fact]
    public void Random_cells_never_crash_a_parser()
    {
        string[] pieces = "1|0|12|2024|-|+|.|,|:| |e|T|Z|/|(|)|$|Q|May|pm".Split('|');
        for (int run = 0; run < 200_000; run++)
        {
            string text = string.Concat(_random.GetItems(pieces, _random.Next(12)));

            bool parsed = CellText.Classify(text) == CellKind.Number & NumberText.TryParse(text, '.', out double value);

            if (double.TryParse(text, NumberStyles.Float, Invariant, out double expected) && text == text.Trim())
                Assert.True(parsed && value == expected, text);
        }
    }

    [Fact]
    public void Damaged_files_give_series_or_a_one_line_error()
    {
        string[] texts =
        [
            "Title\n\ndate;site;level\n31.01.2024;\"a\";1,5\n01.02.2024;b;-2\n02.02.2024;b;NA\nTotal;;3\n",
            "track a=b\nchr1\t0\t9\t30\nchr1\t9\t20\t0\nchr2\t0\t9\t12.5\n",
            "# t y\n1/2/24 10:00 5\n13/2/24 11:00 1\n14/2/24 12:00 7\n",
            "chromosome,start,end,gene,log2,weight\n1,5,9,A,0.5,1\n1,1,4,B,-inf,2\n",
            "y\n5\n\n1\n7\n", "5,1,7,2",
            """{"a":[{"t":1706659200,"y":5},{"t":1706659260,"y":NaN}],"b":{"0":1}}""", "{\"y\":5}\n{\"y\":1}\n",
        ];
        byte[][] files =
        [
            .. texts.Select(Encoding.UTF8.GetBytes), Gzip(texts[0]), Encoding.Unicode.GetBytes(texts[0]),
            TypedFormatTests.Workbook(), TypedFormatTests.ParquetFile(),
        ];
        for (int run = 0; run < 6000; run++)
        {
            byte[] file = Damaged(Pick(files));
            bool? header = Pick<bool?>(null, null, true, false);
            var options = new InputOptions { KeepRows = true, Joint = Pick(true, false), Header = header };

            Exception? thrown = Record.Exception(() => Assert.All(All(file, options), TouchEveryRow));

            Assert.True(
                thrown is null || (thrown is InputException && !thrown.Message.Contains('\n')),
                $"{Convert.ToBase64String(file)} {options.Header} {thrown}");
        }
    }

    private static void TouchEveryRow(InputSeries input)
    {
        for (int row = 0; row < input.Series.Length; row++)
        {
            Assert.False(double.IsInfinity(input.Series.Columns[0].Span[row]));
            Assert.False(double.IsNaN(input.Positions?.Values.Span[row] ?? 0));
            Assert.Equal(input.Rows!.Header.Count, input.Rows.Cells(row).Length);
            Assert.NotEmpty(input.Place(row) + input.Positions?.Text?.Invoke(row) + input.Series.Genes?.Invoke(row));
        }
    }

    private byte[] Damaged(byte[] file)
    {
        List<byte> bytes = [.. file];
        for (int edits = _random.Next(1, 6); edits > 0 && bytes.Count > 0; edits--)
        {
            int at = _random.Next(bytes.Count), length = _random.Next(Math.Min(bytes.Count - at, 20) + 1);
            byte[] part = [.. bytes[at..(at + length)]];
            bytes.RemoveRange(at, length);
            bytes.InsertRange(at, Pick<byte[]>(
                [], [.. part, .. part], [(byte)Text("\n\",;\t #-[]{}\\\0ÿ", 1, 1)[0], .. part], [.. part.Reverse()]));
        }

        return [.. bytes];
    }

    private T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    private string Text(string alphabet, int shortest, int longest) =>
        _random.GetString(alphabet, _random.Next(shortest, longest + 1));
}

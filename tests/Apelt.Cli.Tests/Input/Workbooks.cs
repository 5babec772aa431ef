using System.IO.Compression;
using static Apelt.Cli.Tests.Input.Reading;

namespace Apelt.Cli.Tests.Input;

/// <summary>Writes .xlsx files from their XML.</summary>
internal static class Workbooks
{
    private const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    // A cell's style is its index here.
    private static readonly int[] Formats = [0, 14, 21, 46, 31, 164, 165];

    public enum Style
    {
        Date = 1,
        Clock,
        Elapsed,
        EastAsianDate,
        OwnDate,
        OwnNumber,
    }

    /// <summary>A cell that is given as the XML after its reference.</summary>
    public sealed record Raw(string Xml);

    /// <summary>The XML of a sheet's rows.</summary>
    public static string Rows(params IEnumerable<object?[]> rows) => "<sheetData>" + string.Concat(rows.Select(
        (cells, i) => $"<row r='{i + 1}'>{string.Concat(cells.Select((cell, j) => Cell(cell, j, i + 1)))}</row>"))
        + "</sheetData>";

    /// <summary>A workbook. The name of a hidden sheet begins with a dot.</summary>
    public static byte[] Book(string settings, params (string Name, string Xml)[] sheets) => Zip(
    [
        ("xl/workbook.xml", $"<workbook {Main} xmlns:r='{Relations}'>{settings}<sheets>" + Lines(
            sheets.Length,
            i => $"<sheet name='{sheets[i].Name}' r:id='r{i}' state='{State(sheets[i].Name)}'/>")
            + "</sheets></workbook>"),
        ("xl/_rels/workbook.xml.rels", "<Relationships>"
            + Lines(sheets.Length, i => $"<Relationship Id='r{i}' Type='{Relations}/worksheet' Target='/xl/{i}.xml'/>")
            + $"<Relationship Id='s' Type='{Relations}/styles' Target='styles.xml'/>"
            + $"<Relationship Id='t' Type='{Relations}/sharedStrings' Target='strings.xml'/></Relationships>"),
        ("xl/styles.xml", $"<styleSheet {Main}><numFmts><numFmt numFmtId='164' formatCode='[$-407]d\\. mmm yy;@'/>"
            + "<numFmt numFmtId='165' formatCode='[Red]0.0 \"days\"'/></numFmts><cellXfs>"
            + Lines(Formats.Length, i => $"<xf numFmtId='{Formats[i]}'/>") + "</cellXfs></styleSheet>"),
        ("xl/strings.xml", $"<sst {Main}><si><t/></si><si><r><rPr><b/></rPr><t>水</t></r><r><t>位</t></r>"
            + "<rPh><t>スイイ</t></rPh></si></sst>"),
        .. sheets.Select((sheet, i) => ($"xl/{i}.xml", $"<worksheet {Main}>{sheet.Xml}</worksheet>")),
    ]);

    public static byte[] Book(params IEnumerable<object?[]> rows) => Book("", ("Data", Rows(rows)));

    /// <summary>A cover sheet, a table with a title and a total, and a bare column.</summary>
    public static byte[] Example() => Book(
        "",
        ("About", Rows([["Version", 2]])),
        ("River", Rows(
            ["River levels"], [], ["date", "level"], [(45322, Style.Date), 1.234], [(45323, Style.Date), null],
            [(45324, Style.Date), 987], [(45325, Style.Date), "-2.5"], ["Total", 985.734])),
        ("Lake", Rows([5], [1], [7])));

    /// <summary>An .xls file of Excel 2 with one column, in a compound file of at most 64 kB.</summary>
    public static byte[] Binary(string name, double[] values)
    {
        const int Sector = 512, Free = -1, Last = -2, OfTable = -3;
        static byte[] Words(params int[] all) => [.. all.SelectMany(word => BitConverter.GetBytes((short)word))];
        static byte[] Ints(params IEnumerable<int> all) => [.. all.SelectMany(BitConverter.GetBytes)];
        static byte[] Record(int id, params byte[] data) => [.. Words(id, data.Length), .. data];
        static byte[] Pad(byte[] data, int size, byte with = 0) =>
            [.. data, .. Enumerable.Repeat(with, size - data.Length)];
        static byte[] Entry(string title, int type, int child, int first, int size) =>
        [
            .. Pad(System.Text.Encoding.Unicode.GetBytes(title), 64), .. Words((2 * title.Length) + 2, type),
            .. Pad(Ints(Free, Free, child), 48), .. Ints(first, size, 0),
        ];

        byte[] book =
        [
            .. Record(9, Words(2, 0x10)), .. Record(0x42, Words(1252)),
            .. Record(4, [.. new byte[7], (byte)name.Length, .. name.Select(letter => (byte)letter)]),
            .. values.SelectMany((x, i) => Record(3, [.. Words(i + 1, 0, 0), 0, .. BitConverter.GetBytes(x)])),
            .. Record(10),
        ];

        // Sector 0 is the table of sectors, 1 the directory, and the rest the book, which must fill 4096 bytes.
        int sectors = Math.Max(8, (book.Length / Sector) + 1);
        byte[] header =
        [
            .. Pad([0xD0, 0xCF, 0x11, 0xE0, 0xA1, 0xB1, 0x1A, 0xE1], 24), .. Words(0x3E, 3, 0xFFFE, 9, 6, 0, 0, 0),
            .. Ints(0, 1, 1, 0, 4096, Last, 0, Last, 0, 0),
        ];
        return
        [
            .. Pad(header, Sector, 0xFF),
            .. Pad(Ints([OfTable, Last, .. Enumerable.Range(3, sectors - 1), Last]), Sector, 0xFF),
            .. Pad([.. Entry("Root Entry", 5, 1, Last, 0), .. Entry("Book", 2, Free, 2, sectors * Sector)], Sector),
            .. Pad(book, sectors * Sector),
        ];
    }

    /// <summary>Stored without compression, so that a mutation reaches the XML.</summary>
    public static byte[] Zip(params (string Name, string Text)[] entries)
    {
        using var file = new MemoryStream();
        using (var archive = new ZipArchive(file, ZipArchiveMode.Create))
        {
            foreach ((string name, string text) in entries)
            {
                using var writer = new StreamWriter(archive.CreateEntry(name, CompressionLevel.NoCompression).Open());
                writer.Write(text);
            }
        }

        return file.ToArray();
    }

    private static string State(string name) => name[0] == '.' ? "hidden" : "visible";

    private static string Cell(object? value, int at, int row) => $"<c r='{(char)('A' + at)}{row}'" + value switch
    {
        null => "/>",
        Raw raw => $"{raw.Xml}</c>",
        string text => $" t='inlineStr'><is><t>{text}</t></is></c>",
        (var number, Style style) => FormattableString.Invariant($" s='{(int)style}'><v>{number}</v></c>"),
        _ => FormattableString.Invariant($"><v>{value}</v></c>"),
    };
}

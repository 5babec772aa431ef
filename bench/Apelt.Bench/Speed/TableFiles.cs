using Apache.Arrow;
using Apache.Arrow.Ipc;
using Apache.Arrow.Types;
using Apelt.Simulation;

namespace Apelt.Bench;

/// <summary>Tables of the usual shapes, and their files as other programs write them.</summary>
internal static class TableFiles
{
    // The rows of a record batch in pyarrow's files.
    private const int BatchRows = 1 << 16;

    public static string[] Formats { get; } = ["CSV", "JSON Lines", "Parquet", "Arrow"];

    /// <summary>A long table, in which the hosts take turns.</summary>
    public static RecordBatch Hosts(int rows, int hosts)
    {
        var start = new DateTimeOffset(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);
        var times = new TimestampArray.Builder(new TimestampType(TimeUnit.Microsecond, (string?)null))
            .AppendRange(Each(rows * hosts, row => start.AddSeconds(10.0 * (row / hosts))));
        return Of(
            ("timestamp", times.Build()),
            ("host", Labels(rows * hosts, row => $"web{row % hosts}")),
            ("value", Noise(rows * hosts, 1)));
    }

    public static RecordBatch Wide(int rows, int columns) =>
        Of([.. Each(columns, column => ($"sensor{column}", (IArrowArray)Noise(rows, column)))]);

    /// <summary>Writes a file, and gives its path.</summary>
    public static string Write(RecordBatch table, string format, string path)
    {
        string[] names = [.. table.Schema.FieldsList.Select(field => field.Name)];
        IEnumerable<string> Lines(Func<string, string, bool, string> cell) => Each(table.Length, row => string.Join(
            ',', table.Arrays.Select((cells, i) => cell(names[i], Spell(cells, row), cells is DoubleArray))));
        if (format == "CSV")
        {
            File.WriteAllLines(path, Lines((_, cell, _) => cell).Prepend(string.Join(',', names)));
        }
        else if (format == "JSON Lines")
        {
            var lines = Lines((name, cell, isNumber) => isNumber ? $"\"{name}\":{cell}" : $"\"{name}\":\"{cell}\"");
            File.WriteAllLines(path, lines.Select(line => $"{{{line}}}"));
        }
        else if (format == "Parquet")
        {
            using var settings = new ParquetSharp.WriterPropertiesBuilder();
            using var writer = new ParquetSharp.Arrow.FileWriter(
                path, table.Schema, settings.Compression(ParquetSharp.Compression.Snappy).Build());
            writer.WriteRecordBatch(table.Clone());
            writer.Close();
        }
        else
        {
            using var writer = new ArrowFileWriter(File.Create(path), table.Schema);
            for (int row = 0; row < table.Length; row += BatchRows)
                writer.WriteRecordBatch(table.Slice(row, Math.Min(BatchRows, table.Length - row)));
            writer.WriteEnd();
        }

        return path;
    }

    private static string Spell(IArrowArray cells, int row) => cells switch
    {
        DoubleArray numbers => $"{numbers.Values[row]}",
        TimestampArray times => $"{times.GetTimestamp(row):s}",
        _ => ((StringArray)cells).GetString(row),
    };

    private static IEnumerable<T> Each<T>(int count, Func<int, T> make) => Enumerable.Range(0, count).Select(make);

    private static StringArray Labels(int rows, Func<int, string> label) =>
        new StringArray.Builder().AppendRange(Each(rows, label)).Build();

    private static DoubleArray Noise(int rows, int seed) =>
        new DoubleArray.Builder().AppendRange(Scenarios.Quiet(rows, seed).Values.Select(x => Math.Round(x, 5))).Build();

    private static RecordBatch Of(params (string Name, IArrowArray Cells)[] columns) => new(
        new(columns.Select(column => new Field(column.Name, column.Cells.Data.DataType, nullable: true)), null),
        columns.Select(column => column.Cells),
        columns[0].Cells.Length);
}

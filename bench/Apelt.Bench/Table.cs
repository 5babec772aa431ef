namespace Apelt.Bench;

/// <summary>A Markdown table, which is printed as it grows.</summary>
internal sealed class Table
{
    private readonly List<string> _lines = [];

    public Table(string title, params IEnumerable<string> headers)
    {
        Console.WriteLine($"\n### {title}\n");
        Row(headers);
        Add($"|{string.Concat(headers.Select(_ => "---|"))}");
    }

    public void Row(params IEnumerable<string> cells) => Add($"| {string.Join(" | ", cells)} |");

    /// <summary>Puts the rows into the <see cref="Docs"/>.</summary>
    public void Publish(string name) => Docs.Write(name, $"\n{string.Join('\n', _lines)}\n");

    private void Add(string line)
    {
        _lines.Add(line);
        Console.WriteLine(line);
    }
}

using System.Runtime.CompilerServices;
using Apelt.Cli.Input.Tables;

namespace Apelt.Cli.Input.Columns;

/// <summary>A column of names that repeat, such as chromosomes.</summary>
internal sealed class LabelColumn(Column column) : ColumnReader(column)
{
    private readonly Dictionary<string, int> _ids = [];
    private readonly Buffer<int> _codes = new();
    private int _above = -1;

    /// <summary>The names in order of first appearance. A name's index is its id.</summary>
    public List<string> Names { get; } = [];

    /// <summary>Each row's id.</summary>
    public ReadOnlySpan<int> Codes => _codes.Memory.Span;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override string? Add(ReadOnlySpan<char> cell)
    {
        if ((_above < 0 || !cell.SequenceEqual(Names[_above]))
            && !_ids.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out _above))
        {
            Names.Add(cell.ToString());
            _ids.Add(Names[^1], _above = _ids.Count);
        }

        _codes.Add(_above);
        return null;
    }
}

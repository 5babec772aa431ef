using System.Buffers;

namespace Apelt.Data;

/// <summary>A caller's span as memory, for as long as the caller keeps it pinned.</summary>
internal sealed unsafe class PinnedMemory(double* first, int length) : MemoryManager<double>
{
    public override Span<double> GetSpan() => new(first, length);

    public override MemoryHandle Pin(int elementIndex = 0) => new(first + elementIndex);

    public override void Unpin()
    {
    }

    protected override void Dispose(bool disposing)
    {
    }
}

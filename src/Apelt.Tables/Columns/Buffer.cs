using System.Runtime.CompilerServices;

namespace Apelt.Tables.Columns;

/// <summary>A growing array that is handed over without a copy. Room that is never written costs no memory.</summary>
internal sealed class Buffer<T>(int capacity = 16)
    where T : unmanaged
{
    private T[] _items = GC.AllocateUninitializedArray<T>(capacity);

    public int Count { get; private set; }

    public Memory<T> Memory => _items.AsMemory(0, Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T item)
    {
        if (Count == _items.Length)
            Grow();
        _items[Count++] = item;
    }

    public void Clear() => Count = 0;

    private void Grow()
    {
        T[] larger = GC.AllocateUninitializedArray<T>((2 * Count) + 16);
        Array.Copy(_items, larger, Count);
        _items = larger;
    }
}

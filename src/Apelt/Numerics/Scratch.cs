using System.Buffers;

namespace Apelt.Numerics;

/// <summary>
/// Large arrays that are given back together. Fresh memory costs a page fault for every 512 values, which is more
/// than the screen spends on them. Not thread-safe.
/// </summary>
internal sealed class Scratch : IDisposable
{
    private Action? _giveBack;

    /// <summary>An array of at least the given length, with any content.</summary>
    public T[] Rent<T>(int length)
    {
        var array = ArrayPool<T>.Shared.Rent(length);
        _giveBack += () => ArrayPool<T>.Shared.Return(array);
        return array;
    }

    public double[] Rent(int length) => Rent<double>(length);

    /// <summary>Optional: arrays that are not given back are collected as usual.</summary>
    public void Dispose() => Interlocked.Exchange(ref _giveBack, null)?.Invoke();
}

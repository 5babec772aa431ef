using System.Buffers;

namespace Apelt.Numerics;

/// <summary>
/// Large arrays that are given back together. Fresh memory costs a page fault for every 512 values, which is more
/// than the screen spends on them. Not thread-safe.
/// </summary>
internal sealed class Scratch : IDisposable
{
    private Loan? _loans;

    /// <summary>An array of at least the given length, with any content.</summary>
    public T[] Rent<T>(int length)
    {
        var array = ArrayPool<T>.Shared.Rent(length);
        _loans = new(array, static own => ArrayPool<T>.Shared.Return((T[])own), _loans);
        return array;
    }

    public double[] Rent(int length) => Rent<double>(length);

    public Span<double> Copy(ReadOnlySpan<double> values)
    {
        var copy = Rent(values.Length).AsSpan(0, values.Length);
        values.CopyTo(copy);
        return copy;
    }

    /// <summary>Optional: arrays that are not given back are collected as usual.</summary>
    public void Dispose()
    {
        for (var loan = Interlocked.Exchange(ref _loans, null); loan is not null; loan = loan.Earlier)
            loan.GiveBack(loan.Array);
    }

    private sealed record Loan(Array Array, Action<Array> GiveBack, Loan? Earlier);
}

using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Apelt.Bench;

/// <summary>A vector width, and the runtime's switches that select it.</summary>
internal sealed record Vectors(string Name, bool AllowsAvx512, bool AllowsAvx2)
{
    /// <summary>The usual width; on a processor without AVX2, the one that it has.</summary>
    public static Vectors Avx2 { get; } = new(Vector256.IsHardwareAccelerated ? "AVX2" : "128 bits", false, true);

    /// <summary>
    /// The widths that this processor has. It is asked directly, since the runtime may have been limited.
    /// </summary>
    public static IEnumerable<Vectors> Available()
    {
        yield return Avx2;
        if (!Vector256.IsHardwareAccelerated)
            yield break;
        if ((X86Base.CpuId(7, 0).Ebx >> 16 & 1) != 0)
            yield return new("AVX-512", true, true);
        yield return new("128 bits", false, false);
    }
}

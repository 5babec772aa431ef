using System.Globalization;
using System.Runtime.InteropServices;

namespace Apelt.Bench;

/// <summary>Times the R packages that are installed. A missing one takes NaN seconds.</summary>
internal sealed class Peers(string scratch)
{
    public const int LimitSeconds = 40;

    private static readonly string Script = Path.Combine(AppContext.BaseDirectory, "Speed", "peers.R");

    /// <summary>The time in the solver; infinite past <see cref="LimitSeconds"/>.</summary>
    public double Solver(string peer, Series series)
    {
        string file = Path.Combine(scratch, "values.bin");
        File.WriteAllBytes(file, MemoryMarshal.AsBytes(series.Columns[0].Span));
        var (output, seconds) = Run(peer, file);
        return double.IsFinite(seconds) ? double.Parse(output!, CultureInfo.InvariantCulture) : seconds;
    }

    /// <summary>The time of the whole process, from a text file.</summary>
    public static double Process(string peer, string file) => Run(peer, file).Seconds;

    private static (string? Output, double Seconds) Run(string peer, string file)
    {
        var result = Processes.Run("Rscript", [Script, peer, file], LimitSeconds);
        return result.Output is null or "NA" ? (null, double.NaN) : result;
    }
}

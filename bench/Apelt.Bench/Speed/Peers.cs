using System.Globalization;
using System.Runtime.InteropServices;

namespace Apelt.Bench;

/// <summary>Times the peers that are installed. A missing one takes NaN seconds.</summary>
internal static class Peers
{
    public const int LimitSeconds = 40;

    /// <summary>The time in the solver; infinite past <see cref="LimitSeconds"/>.</summary>
    /// <param name="peer">The package.</param>
    /// <param name="series">The series.</param>
    /// <param name="longest">For several columns: the most rows in an episode, or Inf.</param>
    public static double Solver(string peer, Series series, string longest = "Inf")
    {
        using var scratch = new Scratch();
        string file = scratch.PathOf("values.bin");
        using (var stream = File.Create(file))
        {
            foreach (var column in series.Columns)
                stream.Write(MemoryMarshal.AsBytes(column.Span));
        }

        var (output, seconds) = Run("peers.R", peer, file, $"{series.Columns.Count}", longest);
        return double.IsFinite(seconds) ? double.Parse(output!, CultureInfo.InvariantCulture) : seconds;
    }

    /// <summary>The time of the whole process, from a text file.</summary>
    public static double Process(string peer, string file) => Run("peers.R", peer, file).Seconds;

    /// <summary>The same for a forecaster, and then the time of its fit alone.</summary>
    public static double[] Forecaster(string package, string file)
    {
        var (fit, seconds) = package == "prophet" ? Run("prophet_peer.py", file) : Run("forecasters.R", package, file);
        return [seconds, double.IsFinite(seconds) ? double.Parse(fit!, CultureInfo.InvariantCulture) : seconds];
    }

    private static (string? Output, double Seconds) Run(string script, params string[] arguments)
    {
        var result = Processes.Run(
            Path.GetExtension(script) == ".R" ? "Rscript" : "python3",
            [Path.Combine(AppContext.BaseDirectory, "Speed", script), .. arguments],
            LimitSeconds);
        return result.Output is null or "NA" ? (null, double.NaN) : result;
    }
}

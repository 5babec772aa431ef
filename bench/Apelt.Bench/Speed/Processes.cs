using System.ComponentModel;
using System.Diagnostics;

namespace Apelt.Bench;

internal static class Processes
{
    /// <summary>Builds the command that a release has, unless it is up to date, and gives its path.</summary>
    public static string Command() =>
        Path.Combine(Run("bash", ["packaging/command.sh"], limitSeconds: 3600).Output!, "apelt");

    /// <summary>The seconds of one run of a program.</summary>
    public static double Seconds(string program, params string[] arguments) => Run(program, arguments).Seconds;

    /// <summary>The output of this very program, with other arguments and vectors.</summary>
    public static string Self(string[] arguments, Vectors vectors) =>
        Run("dotnet", [typeof(Processes).Assembly.Location, .. arguments], limitSeconds: 3600, vectors).Output!;

    /// <summary>The least seconds of several runs of a program.</summary>
    public static double Least(int runs, string program, string[] arguments) =>
        Enumerable.Range(0, runs).Min(_ => Run(program, arguments).Seconds);

    /// <summary>
    /// Runs a program. The output is null if it is missing, and the time is infinite if it outlasts the limit.
    /// </summary>
    public static (string? Output, double Seconds) Run(
        string program, string[] arguments, int limitSeconds = 300, Vectors? vectors = null)
    {
        long start = Stopwatch.GetTimestamp();
        try
        {
            var info = new ProcessStartInfo(program, arguments);
            info.RedirectStandardOutput = info.RedirectStandardError = true;
            if (vectors is not null)
            {
                info.Environment["DOTNET_EnableAVX512"] = vectors.AllowsAvx512 ? "1" : "0";
                info.Environment["DOTNET_EnableAVX2"] = vectors.AllowsAvx2 ? "1" : "0";
                info.Environment["APELT_CPU"] =
                    vectors.AllowsAvx512 ? "" : vectors.AllowsAvx2 ? "x86-64-v3" : "x86-64-v2";
            }

            using var process = Process.Start(info)!;
            var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            if (!process.WaitForExit(TimeSpan.FromSeconds(limitSeconds)))
            {
                process.Kill(entireProcessTree: true);
                return ("", double.PositiveInfinity);
            }

            double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
            return process.ExitCode == 0
                ? (output.Result.Trim(), seconds)
                : throw new InvalidOperationException($"{program} failed: {errors.Result}");
        }
        catch (Win32Exception)
        {
            return (null, double.NaN);
        }
    }
}

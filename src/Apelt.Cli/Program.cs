using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Apelt.Cli.Commands;
using Apelt.Cli.Output;
using Apelt.Service.Calls;

namespace Apelt.Cli;

/// <summary>The command as a process, with its signals and standard streams.</summary>
internal static class Program
{
    public static int Main(string[] args)
    {
        // Without SIGXFSZ, a write past the limit on file sizes fails like any other, and its file is removed.
        using var tooLarge = OperatingSystem.IsWindows()
            ? null
            : PosixSignalRegistration.Create((PosixSignal)25, context => context.Cancel = true);
        if (args is ["worker"])
            return Serve();

        // Compiling the search takes longer than running it on a small file, so an idle core does that meanwhile.
        if (RuntimeFeature.IsDynamicCodeCompiled && args is ["detect", ..] && Environment.ProcessorCount > 1)
            new Thread(() => WarmUp(args)) { IsBackground = true }.Start();

        using var cancellation = new CancellationTokenSource();
        using var interrupt = ExitOn(PosixSignal.SIGINT, ExitCode.Interrupted, cancellation);
        using var terminate = ExitOn(PosixSignal.SIGTERM, ExitCode.Terminated, cancellation);
        using var hangUp = ExitOn(PosixSignal.SIGHUP, ExitCode.HungUp, cancellation);
        using var quit = ExitOn(PosixSignal.SIGQUIT, ExitCode.Quit, cancellation);
        return App.Run(args, StandardStreams.OfProcess(), cancellation.Token);
    }

    /// <summary>What Ctrl-C means for a call is for Python or R to decide.</summary>
    private static int Serve()
    {
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, context => context.Cancel = true);
        Worker.Serve(Console.OpenStandardInput(), Console.OpenStandardOutput());
        return ExitCode.Success;
    }

    // Copy number takes a way of its own, with a simpler search for small files. A wrong guess costs only time.
    private static void WarmUp(string[] args)
    {
        const int SmallFile = 4 << 20;
        double[] values = new double[200];
        for (int i = 0; i < values.Length; i++)
            values[i] = Math.Sin(i * i) + (i % 50 >= 35 ? 3 : 0);
        if (Array.Exists(args, arg => arg == "cnv" || arg.Contains(".cnr", StringComparison.Ordinal)))
        {
            Detector.Detect(new Series(values), new() { MaxThreads = 1, Preset = Preset.Cnv });
            if (!Array.Exists(args, arg => File.Exists(arg) && new FileInfo(arg).Length > SmallFile))
                return;
        }

        Detector.Detect(new Series(values), new() { MaxThreads = 1 });
    }

    // A thread that waits for standard input never sees the token, so the process exits as soon as the token's
    // callbacks have removed the unfinished files.
    private static PosixSignalRegistration ExitOn(PosixSignal signal, int code, CancellationTokenSource cancellation) =>
        PosixSignalRegistration.Create(signal, context =>
        {
            context.Cancel = true;
            cancellation.Cancel();
            Environment.Exit(code);
        });
}

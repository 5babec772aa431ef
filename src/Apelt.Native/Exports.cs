using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Apelt.Service.Calls;

namespace Apelt.Native;

/// <summary>What c/engine.h declares. No exception leaves these methods.</summary>
internal static unsafe class Exports
{
    private static readonly ConcurrentDictionary<nint, CancellationTokenSource> Running = [];

    [UnmanagedCallersOnly(EntryPoint = "apelt_engine_main")]
    private static int Command(int count, byte** words) =>
        Cli.Program.Main([.. Enumerable.Range(1, Math.Max(0, count - 1)).Select(i => Call.Text(words[i]))]);

    [UnmanagedCallersOnly(EntryPoint = "apelt_engine_stop")]
    private static void Stop(Call* call) => Running.GetValueOrDefault((nint)call)?.Cancel();

    /// <summary>Without even the memory for a message, the call keeps the status that it came with.</summary>
    [UnmanagedCallersOnly(EntryPoint = "apelt_engine_run")]
    private static void Run(Call* call)
    {
        try
        {
            Answer(call, (Running[(nint)call] = new()).Token);
        }
        catch (OutOfMemoryException)
        {
        }
        finally
        {
            Running.TryRemove((nint)call, out _);
        }
    }

    private static void Answer(Call* call, CancellationToken ct)
    {
        using var reply = new Reply();
        var (status, text) = Verbs.Answer(() => call->Read(ct), reply);
        call->Write(status, text, status == Status.Ok ? reply.Documents : [], status == Status.Ok ? reply.Numbers : []);
    }
}

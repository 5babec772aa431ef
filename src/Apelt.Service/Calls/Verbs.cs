using System.Runtime.Intrinsics;
using System.Text;
using Apelt.Numerics;
using Apelt.Service.Files;
using Apelt.Service.Options;

namespace Apelt.Service.Calls;

/// <summary>The verbs of apelt.h.</summary>
internal static class Verbs
{
    /// <summary>Runs a request. The text is the reply's JSON, or what went wrong.</summary>
    /// <exception cref="OutOfMemoryException">There may be no room even for a message.</exception>
    public static (Status Status, byte[] Text) Answer(Func<Request> read, Reply reply)
    {
        Request? request = null;
        try
        {
            Run(request = read(), reply);
            return (Status.Ok, reply.Finish().ToArray());
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            string message = request?.Explain(e) ?? e.Message;
            (var status, message) = e switch
            {
                OperationCanceledException => (Status.System, "stopped."),
                UsageException => (Status.Option, message),
                InputException => (Status.Data, message),
                IOException => (Status.File, message),
                _ => (Status.System, $"a fault in Apelt, please report it: {e.GetType().Name}: {message}"),
            };
            return (status, Encoding.UTF8.GetBytes(message));
        }
    }

    public static void Run(Request request, Reply reply)
    {
        Action<Request, Reply> run = request.Verb switch
        {
            "about" => (_, _) => About(reply),
            "detect" => Analyses.Detect,
            "rows" => (_, _) => reply.Write(RowTable.Of(Analyses.Again(request, reply), request.Cancellation)),
            "all-rows" => Analyses.AllRows,
            "picture" => (_, _) => Picture.Write(Analyses.Again(request, reply), request.Text("draw"), reply),
            "path" => Analyses.Path,
            "evaluate" => Analyses.Evaluate,
            "fit" => Analyses.Fit,
            "read-fit" => (_, _) => ReadFit(request, reply),
            "write" => (_, _) => Write(request),
            "watch" => Streams.Open,
            "push" => Streams.Push,
            "finish" => Streams.Finish,
            "save" => Streams.Save,
            "close" => (_, _) => Streams.Close(request),
            _ => throw new UsageException($"unknown verb '{request.Verb}'."),
        };
        run(request, reply);
    }

    private static void About(Reply reply)
    {
        var json = reply.Json;
        json.WriteString("version", Release.Version);
        json.WriteNumber("vector_bits", VectorBits());
        json.Strings("options", Analyses.Options.Select(Request.NameOf));
    }

    private static int VectorBits() =>
        Vector512.IsHardwareAccelerated ? 512
        : Vector256.IsHardwareAccelerated ? 256
        : 128;

    private static void Write(Request request)
    {
        string path = request.Text("file") is [_, ..] name ? name : throw new UsageException("`file`: is needed.");
        using var file = OutputFile.Open(path, request.Cancellation);
        file.Write(Encoding.UTF8.GetBytes(request.Text("text") ?? ""));
        file.Commit(waitsForDisk: true);
    }

    private static void ReadFit(Request request, Reply reply) =>
        reply.Json.Objects("series", (request.Fits() ?? throw Flags.Fit.Error("is needed.")).All, fit =>
        {
            reply.Json.WriteString("name", fit.Key);
            reply.Json.Strings("arguments", fit.Value.Settings.ToArguments());
        });
}

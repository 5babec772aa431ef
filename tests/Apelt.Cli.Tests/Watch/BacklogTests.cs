using System.IO.Pipes;
using Apelt.Cli.Watch;

namespace Apelt.Cli.Tests.Watch;

public class BacklogTests
{
    [Fact]
    public async Task All_bytes_of_a_burst_arrive_in_order_while_the_pipe_stays_open()
    {
        byte[] sent = new byte[3_000_000], received = new byte[sent.Length];
        var (random, backlog, stop) = (new Random(1), new Backlog(), TestContext.Current.CancellationToken);
        random.NextBytes(sent);
        using var writer = new AnonymousPipeServerStream(PipeDirection.Out);
        var reader = new AnonymousPipeClientStream(PipeDirection.In, writer.ClientSafePipeHandle);
        var writing = Task.Run(() => writer.Write(sent), stop);
        byte[] room = new byte[8 * Backlog.Piece];
        for (int at = 0, count; at < sent.Length; at += count)
        {
            count = backlog.Read(reader, room.AsSpan(0, random.Next(1, room.Length)));
            room.AsSpan(0, count).CopyTo(received.AsSpan(at));
        }

        await writing;
        writer.Close();
        Assert.Equal(sent, received);
        Assert.Equal(0, backlog.Read(reader, room));
        reader.Close();
    }
}

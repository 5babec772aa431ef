using System.Text;
using System.Text.Json;
using Apelt.Cli.Commands;
using Apelt.Simulation;
using static System.FormattableString;

namespace Apelt.Bench;

/// <summary>
/// Writes a fleet's rows to a file that the command follows, with all that can befall the file, the rows and the run.
/// The seed chooses the mishaps, and the machine's timing where they strike.
/// </summary>
internal sealed class Mishaps(int seed, string folder)
{
    private const string Header = "time,host,value\n";
    private const int Rows = 8000;

    private readonly SeededRandom _random = new(seed);
    private readonly string _file = Path.Combine(folder, "m.csv"), _state = Path.Combine(folder, "state");
    private readonly StringBuilder _said = new();
    private readonly List<string> _events = [];
    private int _rotations;

    /// <summary>Whether the file is not rotated but emptied, which may lose rows.</summary>
    public bool Truncates { get; init; }

    /// <summary>
    /// The closed episodes of an undisturbed run and of this one, and whether it warned of lost rows.
    /// </summary>
    public (string[] Undisturbed, string[] Closed, bool Warned) Run()
    {
        string[] lines = Lines();
        File.WriteAllText(_file, Header + string.Concat(lines));
        Watch(["--no-follow"], int.MaxValue, default);
        string[] undisturbed = Closed();
        _events.Clear();

        // Nothing shows that a file was emptied unless a row of it is known.
        int first = Truncates ? 1 : 0;
        File.WriteAllText(_file, Header + string.Concat(lines[..first]));
        var text = new Queue<char>(string.Concat(lines.SelectMany(WithStrays).Skip(first)));
        Watch(["--state", _state, "--no-follow"], int.MaxValue, default);
        while (text.Count > 0)
        {
            Disturb(text);
            RunUntilStopped(() => Disturb(text));
        }

        Watch(["--state", _state, "--no-follow"], int.MaxValue, default);
        return (undisturbed, Closed(), _said.ToString().Contains(" are lost", StringComparison.Ordinal));

        IEnumerable<string> WithStrays(string line, int row) => _random.Integer(0, 400) switch
        {
            0 => [line, line],
            1 when row > 100 && lines[row - 50][0] == '1' => [line, lines[row - 50]],
            _ => [line],
        };
    }

    /// <summary>Two hosts with incidents. A few rows have a mistyped year, which adds a row in any run.</summary>
    private string[] Lines() => [.. Enumerable.Range(0, Rows).Select(row =>
    {
        long time = 1_700_000_000 + (60 * (row / 2)) + (row % 1999 == 1500 ? 1_000_000_000L : 0);
        double value = 50 + _random.Normal() + (row % 900 >= 840 ? 5 : 0);
        return Invariant($"{time},h{row % 2},{value:F3}\n");
    })];

    private void Disturb(Queue<char> text)
    {
        int length = Math.Min(text.Count, _random.Integer(1, 12_000)), mishap = _random.Integer(Truncates ? 2 : 0, 6);
        var piece = new StringBuilder();

        // Only a file that stays may end in the middle of a line.
        while (piece.Length < length || (mishap < 3 && text.Count > 0 && piece[^1] != '\n'))
            piece.Append(text.Dequeue());
        File.AppendAllText(_file, piece.ToString());
        if (mishap > 2 || (mishap == 2 && !Truncates))
            return;
        for (int k = mishap == 2 ? 0 : _rotations++; k > 0; k--)
            File.Move($"{_file}.{k}", $"{_file}.{k + 1}");
        if (mishap == 0)
            File.Move(_file, $"{_file}.1");
        else if (mishap == 1)
            File.Copy(_file, $"{_file}.1");
        File.WriteAllText(_file, Header);
    }

    /// <summary>A run ends by a signal, by a kill before it could save, or on a disk that is full.</summary>
    private void RunUntilStopped(Action meanwhile)
    {
        int end = _random.Integer(0, 4);
        var (saved, savedAt) = (File.ReadAllBytes(_state), File.GetLastWriteTimeUtc(_state));
        if (end == 0 && OperatingSystem.IsLinux())
            File.CreateSymbolicLink($"{_state}.tmp", "/dev/full");
        using var stop = new CancellationTokenSource();
        int room = end == 1 ? _random.Integer(0, 2000) : int.MaxValue;
        var run = Task.Run(() => Watch(["--state", _state], room, stop.Token));
        Thread.Sleep(_random.Integer(0, 20));
        meanwhile();
        Thread.Sleep(_random.Integer(0, 70));
        stop.Cancel();
        run.Wait();
        File.Delete($"{_state}.tmp");
        if (end != 2)
            return;
        File.WriteAllBytes(_state, saved);
        File.SetLastWriteTimeUtc(_state, savedAt);
    }

    private void Watch(string[] options, int room, CancellationToken ct)
    {
        using var output = new Disk(room);
        using var said = new StringWriter(_said);
        App.Run(["watch", _file, "--learn", "300", .. options], new(() => Stream.Null, output, said), ct);
        _events.AddRange(Encoding.UTF8.GetString(output.ToArray()).Split('\n').SkipLast(1));
    }

    private string[] Closed() =>
        [.. _events.Where(line => JsonElement.Parse(line).GetProperty("event").ValueEquals("close")).Distinct()];

    private sealed class Disk(int room) : MemoryStream
    {
        public override void Write(ReadOnlySpan<byte> buffer)
        {
            int fits = (int)Math.Min(buffer.Length, room - Length);
            Write(buffer.ToArray(), 0, fits);
            if (fits < buffer.Length)
                throw new IOException("No space left on device");
        }
    }
}

using System.Diagnostics;

namespace Apelt.Cli.Tests.Commands;

/// <summary>What only a process of its own shows: its descriptors, limits and signals.</summary>
public class ProcessTests : Workspace
{
    public ProcessTests() => Save("a.csv", Steps(3000, 10..20));

    [Theory]
    [InlineData("2>/dev/full")]
    [InlineData("2>&-")]
    public void A_broken_standard_error_costs_only_the_messages(string redirection) => Assert.Matches(
        "^a\t10\t20\t.*\n0\n1\n$",
        Shell($"apelt detect a.csv {Known} -f bed {redirection}; echo $?; apelt detect absent {redirection}; echo $?"));

    [Fact]
    public void A_limit_on_file_sizes_is_named_and_leaves_no_file()
    {
        // The runtime's own mapping of code counts against the limit too.
        string said = Shell($"""
            export DOTNET_EnableWriteXorExecute=0; ulimit -f 8
            apelt detect a.csv {Known} -o out.rows 2>&1; echo $?
            """);

        Assert.EndsWith("cannot write out.rows: it would pass the limit on a file's size (see ulimit -f).\n1\n", said);
        Assert.Equal(["a.csv"], Listing());
    }

    [Fact]
    public void A_hangup_leaves_no_temporary_file()
    {
        // The first file opens the output, and the run then waits for the second.
        string said = Shell($"""
            mkfifo pipe
            env --default-signal=HUP dotnet "$APELT" detect a.csv pipe {Known} --threads 1 -o out.csv &
            exec 3> pipe
            ls -A | grep -c tmp
            kill -HUP $!; wait $!; echo $?
            """);

        Assert.Equal("1\n129\n", said);
        Assert.Equal(["a.csv", "pipe"], Listing());
    }

    [Fact]
    public void A_file_or_a_column_may_be_named_apelt()
    {
        Save("apelt", "apelt", Steps(30, 10..20).Select(FormattableString (y) => $"{y}"));

        Assert.StartsWith("apelt\t10\t20\t", Shell($"apelt detect apelt -c apelt {Known} -f bed"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(4000)]
    public void Tabix_indexes_a_packed_bed_file_with_no_episode_or_many(int episodes)
    {
        Assert.SkipWhen(Shell("command -v tabix || true") == "", "needs tabix");
        Save("b.csv", Enumerable.Range(0, 30 + (10 * episodes)).Select(i => i % 10 < 3 && i < 10 * episodes ? 2.0 : 0));
        Run($"detect ~/b.csv {Known} -o ~/b.bed.gz").Succeeded();

        Assert.Equal(
            episodes == 0 ? "0\n" : "4000\nb\t39990\t39993\n",
            Shell("""
                set -e; gzip -t b.bed.gz; zcat b.bed.gz | wc -l
                tabix -p bed b.bed.gz; tabix b.bed.gz b:39988 | cut -f-3
                """));
    }

    private string Shell(string script)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "needs a Linux shell");
        var start = new ProcessStartInfo("bash", ["-c", $"apelt() {{ dotnet \"$APELT\" \"$@\"; }}\n{script}"])
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["APELT"] = Path.Combine(AppContext.BaseDirectory, "Apelt.Cli.dll") },
        };
        using var process = Process.Start(start)!;
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, error.Result);
        return output;
    }
}

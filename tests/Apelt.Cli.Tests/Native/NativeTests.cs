using System.Diagnostics;
using System.IO.Compression;
using Apache.Arrow.Ipc;
using Apelt.Cli.Tests.Commands;
using Apelt.Cli.Tests.Input;
using ParquetSharp;

namespace Apelt.Cli.Tests.Native;

/// <summary>The native command, which APELT_NATIVE names, does byte for byte what this one does.</summary>
public class NativeTests : Workspace
{
    public NativeTests()
    {
        foreach (var file in new DirectoryInfo(Path.Combine(Repository.Root, "examples")).GetFiles())
            file.CopyTo(Path.Combine(Folder, file.Name));
    }

    public static TheoryData<string> Models => [.. DetectionOptions.Forms["model"].Split('|')];

    [Theory]
    [InlineData("detect ~/sample.csv")]
    [InlineData("detect ~/sample.csv -f rows")]
    [InlineData("detect ~/sample.csv -f json --baseline profile")]
    [InlineData("detect ~/sample.csv -f json --classical --search pruned")]
    [InlineData("detect ~/sample.csv -f rows --fdr 0.1")]
    [InlineData("detect ~/service.csv -f json -c *")]
    [InlineData("detect ~/service.csv -f json --joint")]
    [InlineData("detect ~/service.csv -f json --joint --subsets")]
    [InlineData("detect ~/prices.csv -f csv --model variance --transform log-return")]
    [InlineData("detect ~/tumour.cnr -f json --genes ~/genes.bed")]
    [InlineData("detect ~/tumour.cnr -f vcf --exclude ~/genes.bed")]
    [InlineData("detect ~/errors.csv.gz -f rows --every 1h --events ~/maintenance.csv --holidays FR")]
    [InlineData("evaluate ~/errors.csv.gz --every 1h --labels incident")]
    [InlineData("path ~/sample.csv -f json")]
    [InlineData("profile ~/sample.csv -f json")]
    [InlineData("fit ~/service.csv -c latency_ms")]
    [InlineData("watch ~/sample.csv --no-follow --learn 120")]
    [InlineData("simulate dense --n 500 --seed 3")]
    [InlineData("detect --help")]
    [InlineData("--version")]
    public void Commands_agree(string line) => Same(line).Succeeded();

    [Theory]
    [InlineData("detect ~/absent.csv", 1)]
    [InlineData("detect ~/sample.csv --alpha 7", 2)]
    [InlineData("detect ~/sample.csv --fit ~/genes.bed", 1)]
    public void Refusals_agree(string line, int code) => Assert.Equal(code, Same(line).Code);

    [Theory, MemberData(nameof(Models))]
    public void Models_agree(string model)
    {
        bool counts = model is "poisson" or "binomial";
        Save("a.csv", Noisy().Select(x => 1 / (1 + Math.Exp(x))).Select(p => counts ? Math.Round(20 * p) : p));

        Same($"detect ~/a.csv -f json --model {model} {(model == "binomial" ? "--trials 20" : "")}").Succeeded();
    }

    [Fact]
    public void A_series_long_enough_for_threads_agrees()
    {
        Save("a.csv", Simulation.Scenarios.Dense(150_000, 1).Values);

        Same("detect ~/a.csv -f json").Succeeded();
    }

    [Theory]
    [InlineData("detect ~/tumour.cnr --plot ~/out.svg", "out.svg")]
    [InlineData("detect ~/service.csv -c * --report ~/out.html", "out.html")]
    [InlineData("path ~/sample.csv --plot ~/out.svg", "out.svg")]
    [InlineData("profile ~/sample.csv --plot ~/out.svg", "out.svg")]
    [InlineData("detect ~/tumour.cnr -o ~/out.bed.gz", "out.bed.gz")]
    [InlineData("detect ~/service.csv -c * -o ~/out.parquet", "out.parquet")]
    [InlineData("detect ~/service.csv -c * -f rows -o ~/out.arrow", "out.arrow")]
    public void Files_agree(string line, string name)
    {
        string path = Path.Combine(Folder, name);
        Run(line).Succeeded();
        byte[] expected = File.ReadAllBytes(path);
        File.Delete(path);

        RunNative(line).Succeeded();

        Assert.Equal(expected, File.ReadAllBytes(path));
    }

    [Theory]
    [InlineData(Compression.Snappy), InlineData(Compression.Gzip), InlineData(Compression.Brotli)]
    [InlineData(Compression.Zstd), InlineData(Compression.Lz4)]
    public void Parquet_is_read(Compression codec) =>
        Reads(ParquetTests.Example(codec, ParquetTests.Coding.Dictionary, v2: true), "-c level");

    [Theory, InlineData(CompressionCodecType.Lz4Frame), InlineData(CompressionCodecType.Zstd)]
    public void Arrow_is_read_with_its_zone(CompressionCodecType codec) =>
        Reads(ArrowTests.Example(isStream: false, codec), "-c y --position time --preset paper --baseline 0 --sigma 1");

    [Fact]
    public void Workbooks_are_read()
    {
        Reads(Workbooks.Example(), "--sheet River");
        Reads(Workbooks.Binary("level", Noisy()));
    }

    [Fact]
    public void Json_with_time_zones_is_read() => Reads(System.Text.Encoding.Unicode.GetBytes("\uFEFF" + string.Concat(
        Noisy().Select((x, hour) => FormattableString.Invariant(
            $"{{\"time\": \"{DateTimeOffset.UnixEpoch.AddHours(hour).ToOffset(new(hour < 90 ? 1 : 2, 0, 0)):O}\", ")
            + FormattableString.Invariant($"\"größe\": {x}}}\n")))));

    [Fact]
    public void Gzip_is_read_unless_it_is_cut_short()
    {
        using var file = new MemoryStream();
        using (var packed = new GZipStream(file, CompressionLevel.Fastest))
            packed.Write(File.ReadAllBytes(Path.Combine(Folder, "tumour.cnr")));
        Reads(file.ToArray());

        File.WriteAllBytes(Path.Combine(Folder, "cut"), file.ToArray()[..^8]);
        Assert.Equal(1, Same("detect ~/cut").Code);
    }

    private void Reads(byte[] file, string options = "")
    {
        File.WriteAllBytes(Path.Combine(Folder, "input"), file);
        Same($"detect ~/input -f json {options}").Succeeded();
    }

    private Outcome Same(string line)
    {
        var (native, expected) = (RunNative(line), Run(line));
        Assert.Equal(expected.Error, native.Error);
        Assert.Equal(expected.Output, native.Output);
        Assert.Equal(expected.Code, native.Code);
        return native;
    }

    private Outcome RunNative(string line)
    {
        string? command = Environment.GetEnvironmentVariable("APELT_NATIVE");
        Assert.SkipWhen(command is null, "needs APELT_NATIVE, the path of what packaging/native.sh built");

        // The tests' own screen shows no Unicode.
        var start = new ProcessStartInfo(command, Words(line)) { Environment = { ["LC_ALL"] = "en_US.ISO-8859-1" } };
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Process.Start(start)!;
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new(process.ExitCode, output, error.Result);
    }
}

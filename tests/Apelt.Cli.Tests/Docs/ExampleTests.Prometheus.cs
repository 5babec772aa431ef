using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Apelt.Cli.Tests.Docs;

public sealed partial class ExampleTests
{
    private const string PrometheusPage = "docs/how-to/prometheus.md";

    /// <summary>A server on the loopback address scrapes itself, and the page's pipeline runs, only faster.</summary>
    [Fact]
    public async Task A_burst_of_requests_to_a_real_Prometheus_fires_and_ends()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs a POSIX shell");
        Array.ForEach(["prometheus", "curl", "jq"], Require);
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(TestContext.Current.CancellationToken);
        limit.CancelAfter(TimeSpan.FromMinutes(2));
        string address = FreeAddress();
        var examples = Page.Examples(PrometheusPage, "sh");
        File.WriteAllText(InFolder("~/poll.sh"), examples[0].Code);
        File.WriteAllText(InFolder("~/prometheus.yml"), $$"""
            global: {scrape_interval: 200ms}
            scrape_configs: [{job_name: itself, static_configs: [{targets: ["{{address}}"]}]}]
            """);
        string server = "prometheus --config.file prometheus.yml --storage.tsdb.path data --log.level error "
            + $"--web.listen-address {address} &\n";
        string pipeline = examples[1].Code.Replace("127.0.0.1:9090", address).Replace("' 15 |", "' 0.2 |")
            .Replace("--learn 240", "--learn 20").Replace("--min-shift 5", "--min-shift 25");

        using var process = Start("sh", "-c", $"exec 2>&1\nexport no_proxy=127.0.0.1\n{server}{pipeline}");
        async Task<string> Until(string text)
        {
            string? line;
            while ((line = await process.StandardOutput.ReadLineAsync(limit.Token))?.Contains(text) == false)
                TestContext.Current.TestOutputHelper?.WriteLine(line);
            return line ?? throw new InvalidOperationException("The pipeline has ended.");
        }

        try
        {
            await Until("Learned what is normal");
            var firing = Until(" firing ");
            using var client = new HttpClient(new HttpClientHandler { UseProxy = false });
            while (!firing.IsCompleted)
            {
                await Task.WhenAll(Enumerable.Range(0, 4)
                    .Select(_ => client.GetStringAsync($"http://{address}/api/v1/query?query=1", limit.Token))
                    .Append(Task.Delay(20, limit.Token)));
            }

            string id = (await firing).Split(' ')[^1];
            Assert.StartsWith($"{address}#", id);
            await Until($" over {id}");
        }
        finally
        {
            process.Kill(entireProcessTree: true);
            await process.WaitForExitAsync(TestContext.Current.CancellationToken);
        }
    }

    private static string FreeAddress()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return $"{listener.LocalEndpoint}";
    }
}

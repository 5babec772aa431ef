using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Apelt.Cli.Tests.Docs;

public sealed partial class ExampleTests
{
    private const string PrometheusPage = "docs/how-to/prometheus.md";

    /// <summary>
    /// A server on the loopback address scrapes itself, and the page's pipeline runs into an Alertmanager, only faster.
    /// </summary>
    [Fact]
    public async Task A_burst_of_requests_to_a_real_Prometheus_fires_an_alert_that_then_resolves()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs a POSIX shell");
        Array.ForEach(["prometheus", "prometheus-alertmanager", "curl", "jq"], Require);
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(TestContext.Current.CancellationToken);
        limit.CancelAfter(TimeSpan.FromMinutes(2));
        string address = FreeAddress(), manager = FreeAddress();
        var examples = Page.Examples(PrometheusPage, "sh");
        File.WriteAllText(InFolder("~/poll.sh"), examples[0].Code);
        File.WriteAllText(InFolder("~/alert.sh"), examples[1].Code);
        File.WriteAllText(InFolder("~/alertmanager.yml"), "{route: {receiver: none}, receivers: [{name: none}]}");
        File.WriteAllText(InFolder("~/prometheus.yml"), $$"""
            global: {scrape_interval: 200ms}
            scrape_configs: [{job_name: itself, static_configs: [{targets: ["{{address}}"]}]}]
            """);
        string server = "prometheus --config.file prometheus.yml --storage.tsdb.path data --log.level error "
            + $"--web.listen-address {address} &\n"
            + "prometheus-alertmanager --config.file alertmanager.yml --storage.path alerts --log.level error "
            + $"--web.listen-address {manager} --cluster.listen-address '' &\n";
        string pipeline = examples[2].Code.Replace("127.0.0.1:9090", address).Replace("127.0.0.1:9093", manager)
            .Replace("' 15 |", "' 0.2 |")
            .Replace("--learn 240", "--learn 20").Replace("--min-shift 5", "--min-shift 25");

        using var process =
            Start("sh", "-c", $"exec 2>&1\nexport no_proxy=127.0.0.1\nchmod +x *.sh\n{server}{pipeline}");
        using var client = new HttpClient(new HttpClientHandler { UseProxy = false });
        async Task<string> Alerts()
        {
            await Task.Delay(20, limit.Token);
            return (await client.GetStringAsync($"http://{manager}/api/v2/alerts", limit.Token)).Trim();
        }

        try
        {
            string? line;
            while ((line = await process.StandardOutput.ReadLineAsync(limit.Token))?.Contains("Learned what") == false)
                TestContext.Current.TestOutputHelper?.WriteLine(line);
            Assert.NotNull(line);
            while ((line = await Alerts()) == "[]")
            {
                await Task.WhenAll(Enumerable.Range(0, 4)
                    .Select(_ => client.GetStringAsync($"http://{address}/api/v1/query?query=1", limit.Token)));
            }

            Assert.Contains($$"""{"alertname":"Apelt","id":"{instance={{address}}}#""", line);
            while (await Alerts() != "[]")
                continue;
        }
        finally
        {
            process.Kill(entireProcessTree: true);
            await process.WaitForExitAsync(TestContext.Current.CancellationToken);
        }
    }

    [Fact]
    public async Task Series_whose_labels_share_a_value_stay_apart()
    {
        const string Answer = """{"data":{"result":[{"metric":{"job":"db"},"value":[1,"2"]},"""
            + """{"metric":{"instance":"db"},"value":[1,"3"]},{"metric":{},"value":[1,"4"]}]}}""";
        string script =
            $"curl() {{ echo '{Answer}'; }}; sleep() {{ exit; }}\n{Page.Examples(PrometheusPage, "sh")[0].Code}";

        Assert.Matches("""(?s)"\{job=db}".*"\{instance=db}".*"\{}",""", await Execute("sh", "-c", script));
    }

    private static string FreeAddress()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return $"{listener.LocalEndpoint}";
    }
}

using System.Collections.Concurrent;
using PuppeteerSharp;

namespace Apelt.Cli.Tests.Report;

/// <summary>One headless Chromium for a class of tests, started by the first that opens a page.</summary>
public sealed class Browser : IAsyncDisposable
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome"];

    private static readonly string[] Flags =
    [
        "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
        "--disable-component-update", "--disable-sync",
    ];

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("apelt-browser");
    private IBrowser? _browser;

    /// <summary>The errors of the page last opened, and its requests for anything but itself.</summary>
    public ConcurrentQueue<string> Problems { get; private set; } = [];

    /// <summary>
    /// Opens a report from a file and waits until it is drawn. Skips the test when there is no browser.
    /// </summary>
    public async Task<IPage> Open(byte[] html)
    {
        string? program = Find();
        Assert.SkipWhen(program is null, "needs Chromium or Chrome on PATH, or named by APELT_BROWSER");
        bool isRoot = !OperatingSystem.IsWindows() && Environment.IsPrivilegedProcess;
        _browser ??= await Puppeteer.LaunchAsync(new()
        {
            ExecutablePath = program,
            UserDataDir = Path.Combine(_folder.FullName, "profile"),
            Args = isRoot ? [.. Flags, "--no-sandbox"] : Flags,
            DefaultViewport = new() { Width = 1200, Height = 1000 },
        });

        string file = Path.Combine(_folder.FullName, Path.GetRandomFileName() + ".html"),
            url = new Uri(file).AbsoluteUri;
        await File.WriteAllBytesAsync(file, html);
        var page = await _browser.NewPageAsync();
        var problems = Problems = [];
        page.PageError += (_, e) => problems.Enqueue(e.Message);
        page.Console += (_, e) => Note(e.Message.Type == ConsoleType.Error, e.Message.Text);
        page.Request += (_, e) => Note(e.Request.Url != url && !IsInline(e.Request.Url), e.Request.Url);
        await page.GoToAsync(url);
        await page.WaitForSelectorAsync("body[data-series='0']");
        return page;

        // Saving the chart passes it through addresses that hold their own contents.
        static bool IsInline(string address) => address.Split(':')[0] is "data" or "blob";

        void Note(bool isProblem, string text)
        {
            if (isProblem)
                problems.Enqueue(text);
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (_browser is not null)
            await _browser.DisposeAsync();
        try
        {
            _folder.Delete(recursive: true);
        }
        catch (IOException)
        {
            // The browser's child processes may still be writing to its profile.
        }
    }

    private static string? Find() =>
        Environment.GetEnvironmentVariable("APELT_BROWSER") is { Length: > 0 } named
            ? named
            : Names
                .SelectMany(name => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
                    .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name)))
                .FirstOrDefault(File.Exists);
}

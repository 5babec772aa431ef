using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using Apelt.Cli.Commands;
using Apelt.Cli.Tests.Commands;

namespace Apelt.Cli.Tests.Docs;

/// <summary>
/// Runs the pages' examples as a reader would: beside <c>examples/</c>, with <c>apelt</c> on the PATH.
/// </summary>
public sealed partial class ExampleTests : Workspace
{
    private static readonly string Dotnet =
        Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", "dotnet"));

    private static readonly string[] Programs =
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);

    public static TheoryData<string> Pages(string language) =>
        [.. Page.All.Where(page => page != PrometheusPage && Page.Examples(page, language).Length > 0)];

    [Theory]
    [MemberData(nameof(Pages), "sh")]
    public async Task Shell_examples_succeed_and_print_the_lines_shown(string page)
    {
        foreach (var example in Page.Examples(page, "sh"))
        {
            string script = RunFromSource().Replace(example.Code, "apelt");
            string output = await Execute("bash", "-euo", "pipefail", "-c", Setup().Replace(script, ""));
            Assert.All(example.Output?.Split('\n') ?? [], line => Assert.Contains(line, output));
        }
    }

    [Theory]
    [InlineData("README.md")]
    [InlineData("docs/how-to/library.md")]
    public async Task CSharp_examples_compile_and_find_the_episode(string page)
    {
        string code = string.Concat(Page.Examples(page, "csharp").Select(example => example.Code));
        string values = string.Join(
            ", ", Noisy().Zip(Steps(500, 200..240), (x, step) => FormattableString.Invariant($"{x + step}")));
        string program = string.Concat(Using().Matches(code)) + $"double[] values = [{values}];\n" + Using()
            .Replace(code, "");
        File.WriteAllText(Path.Combine(Folder, "Program.cs"), program);
        File.WriteAllText(Path.Combine(Folder, "Example.csproj"), $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <UseAppHost>false</UseAppHost>
              </PropertyGroup>
              <ItemGroup>
                <Reference Include="{typeof(Detector).Assembly.Location}" />
              </ItemGroup>
            </Project>
            """);

        Assert.Matches(@"\b200\b.*\b(239|240)\b", await Execute("dotnet", "run", "--disable-build-servers"));
    }

    /// <summary>The standard output of a program that must succeed.</summary>
    private async Task<string> Execute(string program, params string[] arguments)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs a POSIX shell");
        Require(program);
        foreach (string tool in (string[])["jq", "samtools", "bcftools", "mosdepth"])
        {
            if (arguments.Any(argument => argument.Contains($"{tool} ", StringComparison.Ordinal)))
                Require(tool);
        }

        using var process = Start(program, arguments);
        var stop = TestContext.Current.CancellationToken;
        string[] texts = await Task.WhenAll(
            process.StandardOutput.ReadToEndAsync(stop), process.StandardError.ReadToEndAsync(stop));
        await process.WaitForExitAsync(stop);
        Assert.True(process.ExitCode == 0, $"{arguments[^1]}\n{texts[0]}{texts[1]}");
        return texts[0];
    }

    private Process Start(string program, params string[] arguments)
    {
        Furnish();
        return Process.Start(new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["PATH"] = string.Join(Path.PathSeparator, [Folder, .. Programs]) },
        })!;
    }

    private static void Require(string program) =>
        Assert.SkipUnless(
            Programs.Any(folder => File.Exists(Path.Combine(folder, program))), $"needs {program} on PATH");

    /// <summary>
    /// Copies the examples' data, so that no example can write into the checkout, and adds the launcher.
    /// </summary>
    private void Furnish()
    {
        var examples = Directory.CreateDirectory(Path.Combine(Folder, "examples"));
        foreach (var file in new DirectoryInfo(Path.Combine(Repository.Root, "examples")).GetFiles())
            file.CopyTo(Path.Combine(examples.FullName, file.Name), overwrite: true);

        string launcher = Path.Combine(Folder, "apelt");
        File.WriteAllText(launcher, $"#!/bin/sh\nexec '{Dotnet}' '{typeof(App).Assembly.Location}' \"$@\"\n");
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(launcher, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
    }

    [GeneratedRegex(@"dotnet run [^\n]*src/Apelt\.Cli[^\n]*? --(?= )")]
    private static partial Regex RunFromSource();

    /// <summary>Lines that fetch, build, install or test, which <c>.ci/run</c> covers.</summary>
    [GeneratedRegex(@"^(dotnet|git|cd|export|sudo|(bash )?\.ci/run)\b(\\\n|.)*", RegexOptions.Multiline)]
    private static partial Regex Setup();

    [GeneratedRegex(@"^using [\w.]+;\n", RegexOptions.Multiline)]
    private static partial Regex Using();
}

using System.Globalization;
using Apelt.Cli.Commands;
using Apelt.Service.Options;

namespace Apelt.Cli.Tests.Commands;

public class CommandLineTests : Workspace
{
    private const string Reading =
        "--column --joint --sample --across --group --position --weight --trials --covariate --sheet --encoding "
            + "--delimiter "
            + "--decimal --header --date-order --zone --count-from --every --aggregate --events --holidays --exclude";

    private const string Fitting =
        "--min-length --min-normal-length --max-length --max-gap --min-shift --min-score --direction "
        + "--allow-adjacent --no-adjacent --period --drift --outliers --dependence --tails --thresholds "
        + "--panel --baf --purity --segmented --sign --sex --genes --contigs --sex-levels --floor --array-noise "
        + "--empirical-null --search --max-solves --threads";

    private const string Analysing =
        $"{Reading} --preset --model --subsets --baseline --sigma --correlation --transform --classical "
        + $"--weights-are --alpha --penalty --column-penalty {Fitting}";

    [Theory]
    [InlineData(
        "detect",
        $"{Analysing} --fdr --prior --fit --rows-are --format --output --plot --report --all-segments --top "
            + "--name-by --quiet")]
    [InlineData("fit", $"{Analysing} --fdr --prior --output --name-by --quiet")]
    [InlineData(
        "path", $"--min-scale --max-scale {Analysing} --fit --rows-are --format --output --plot --name-by --quiet")]
    [InlineData("simulate", "--n --seed --changes --length --shift --format --output --truth")]
    [InlineData(
        "profile",
        "--column --sample --group --position --weight --trials --covariate --sheet --encoding --delimiter --decimal "
        + "--header --date-order --zone --count-from --every --aggregate --events --holidays --exclude "
        + "--preset --model --sigma --transform --weights-are --alpha "
        + $"--penalty {Fitting} --format --output --plot --name-by --quiet")]
    public void Options_are_pinned_and_documented(string command, string options)
    {
        var flags = App.Verbs.Single(verb => verb.Name == command).Flags.ToArray();
        Assert.Equal(options, string.Join(' ', flags.Select(flag => flag.Name)));

        string reference = File.ReadAllText(Path.Combine(Repository.Root, "docs", "commands.md"));
        var help = Run($"{command} --help").Succeeded();
        Assert.All(flags, flag => Assert.Matches($"`{flag.Name}[ `]", reference));
        Assert.All(flags, flag => Assert.Contains(flag.Name, help.Output));
        Assert.All(help.Lines, line => Assert.InRange(line.Length, 1, 80));
    }

    [Fact]
    public void Each_help_leads_with_a_few_of_its_own_options() => Assert.All(App.Verbs, verb =>
    {
        Assert.InRange(verb.Usual.Length, 3, 10);
        Assert.Empty(verb.Usual.Except(verb.Flags));
        string help = Run($"{verb.Name} --help").Succeeded().Output;
        string first = help.Split("\n\n").Single(part => part.StartsWith("Most used:", StringComparison.Ordinal));
        Assert.All(verb.Usual, flag => Assert.Contains(flag.Name, first));
    });

    [Fact]
    public void Choices_name_the_members_of_their_enums_in_order()
    {
        static void Check<T>(Flag flag)
            where T : struct, Enum =>
            Assert.Equal(
                Enum.GetNames<T>().Select(name => name.ToLowerInvariant()), flag.Value!.Replace("-", "").Split('|'));
        Check<Model>(Flags.Model);
        Check<Preset>(Flags.Preset);
        Check<Direction>(Flags.Direction);
        Check<Transform>(Flags.Transform);
        Check<SearchMethod>(Flags.Search);
    }

    [Fact]
    public void Options_reach_the_library_whatever_the_culture()
    {
        var german = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (german.NumberFormat.NumberDecimalSeparator, german.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = german;
        var options = Parse(
            "--preset cnv --penalty 1.5,3 --min-length 4 --min-normal-length 2 --max-length 1e3 --min-shift 0.25 "
            + "--direction down --no-adjacent --outliers off --period 12h --transform log-return --search pruned "
            + "--threads 1");
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

        Assert.Equal(
            new DetectionOptions
            {
                Preset = Preset.Cnv,
                Penalty = Penalty.Of(1.5, 3),
                MinLength = 4,
                MinNormalLength = 2,
                MaxLength = 1000,
                MinShift = 0.25,
                Direction = Direction.Down,
                AllowAdjacent = false,
                OutlierThreshold = double.PositiveInfinity,
                Period = Period.Of(TimeSpan.FromHours(12)),
                Transform = Transform.LogReturn,
                Search = SearchMethod.Pruned,
                MaxThreads = 1,
            },
            options);
    }

    [Fact]
    public void Joint_takes_lists()
    {
        var options = Parse("--joint --baseline -1,2.5 --sigma 1,2 --correlation 1,0.5,0.5,1");
        Assert.Equal([-1, 2.5], options.Baseline!.Values);
        Assert.Equal([1, 2], options.Sigma!.Values);
        Assert.Equal([1, 0.5, 0.5, 1], options.Sigma.Correlation);
    }

    [Theory]
    [InlineData("day", 24)]
    [InlineData("Week", 168)]
    [InlineData("2d", 48)]
    [InlineData("90min", 1.5)]
    public void A_period_may_be_a_duration(string text, double hours) =>
        Assert.Equal(TimeSpan.FromHours(hours), Parse($"--period {text}").Period!.Duration);

    [Theory]
    [InlineData("frobnicate", "unknown command 'frobnicate'")]
    [InlineData("detect", "name a file")]
    [InlineData("detect - -", "only once")]
    [InlineData("detect x --colum a", "did you mean --column?")]
    [InlineData("detect x --alpha", "--alpha: needs a value")]
    [InlineData("detect x --alpha 2", "--alpha: alpha must be above 0")]
    [InlineData("detect x --alpha 0.1 --alpha 0.2", "only once")]
    [InlineData("detect x --alpha 0.1 --penalty bic", "--alpha and --penalty")]
    [InlineData("detect x --penalty -1,2", "--penalty: a penalty must be")]
    [InlineData("detect x --penalty 3", "two numbers")]
    [InlineData("detect x --sigma 0", "--sigma: sigma must be a positive")]
    [InlineData("detect x --sigma 1,5", "write a decimal with a point")]
    [InlineData("detect x --baseline NaN", "--baseline: expected a number")]
    [InlineData("detect x --model gauss", "mean-hetero")]
    [InlineData("detect x --model binomial", "--trials")]
    [InlineData("detect x --model poisson --sigma 1", "--sigma: ")]
    [InlineData("detect x --min-length 10 --max-length 5", "-length: ")]
    [InlineData("detect x --min-length 1.5", "whole number")]
    [InlineData("detect x --period fortnight", "a duration such as")]
    [InlineData("detect x --joint --format seg", "--joint")]
    [InlineData("detect x --output out.xlsx", "give a .csv")]
    [InlineData("detect x --output out.doc", "add --format")]
    [InlineData("detect x --plot figure.png", "only .svg")]
    [InlineData("path x --min-scale 9", "must be below --max-scale")]
    [InlineData("simulate", "name one scenario")]
    [InlineData("simulate a --changes 4", "--changes: the number of change points must be odd")]
    [InlineData("simulate quiet --shift 2", "does not apply")]
    public void A_wrong_command_line_gets_one_line_before_any_file_is_read(string line, string expected)
    {
        var outcome = Run(line);
        Assert.Equal((2, ""), (outcome.Code, outcome.Output));
        Assert.Contains(expected, Assert.Single(outcome.Error.TrimEnd().Split('\n')));
        Assert.DoesNotContain("(Parameter", outcome.Error);
    }

    [Fact]
    public void A_value_outside_the_model_names_its_file_line_and_column()
    {
        Save("counts.csv", Steps(100).Select((_, row) => row == 41 ? -3.0 : 4));
        var outcome = Run("detect ~/counts.csv --model poisson");
        Assert.Equal((1, ""), (outcome.Code, outcome.Output));
        Assert.StartsWith(InFolder("apelt: error: ~/counts.csv: line 43, column 'value': "), outcome.Error);
    }

    [Theory]
    [InlineData("", "length at least 3")]
    [InlineData("--preset cnv", "length at least 2, adjacent episodes allowed")]
    [InlineData("--model pvalue", "shift at least 0.167 (mean p-value at most 0.333)")]
    [InlineData("--min-normal-length 7", "normal length at least 7")]
    public void The_summary_names_the_limits_that_were_applied(string options, string expected)
    {
        Save("a.csv", Noisy().Select(x => 1 / (1 + Math.Exp(x))));
        Assert.Contains(expected, string.Join(' ', Run($"detect ~/a.csv {options}").Succeeded().Lines));
    }

    [Fact]
    public void An_allowance_that_the_penalty_ignores_gets_a_warning()
    {
        Save("a.csv", Noisy());
        Assert.Contains("had no effect", Run("detect ~/a.csv --preset paper --dependence on").Succeeded().Error);
        Assert.Empty(Run("detect ~/a.csv --preset paper --dependence on --alpha 0.05").Succeeded().Error);
    }

    [Fact]
    public void An_interrupted_run_gives_130_and_leaves_no_file()
    {
        Save("a.csv", Noisy());
        var streams = new Cli.Output.StandardStreams(() => Stream.Null, Stream.Null, TextWriter.Null);
        Assert.Equal(130, App.Run(Words("detect ~/a.csv -o ~/a.json"), streams, new(canceled: true)));
        Assert.Equal(["a.csv"], Listing());
    }

    [Fact]
    public void The_version_and_the_overview_are_printed()
    {
        Assert.Matches(@"^\d+\.\d+\.\d+\n$", Run("--version").Succeeded().Output);
        Assert.Contains("simulate", Run("--help").Succeeded().Output);
        Assert.Equal(2, Run("").Code);
    }

    private DetectionOptions Parse(string line) =>
        OptionReader.Detection(CommandLine.Parse(DetectCommand.Verb, Words(line)).Arguments);
}

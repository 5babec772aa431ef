using System.Globalization;
using Apelt.Bench;
using BenchmarkDotNet.Running;

string[] rest = [.. args.Skip(1)];
int Runs() => rest is [var runs, ..] ? int.Parse(runs, CultureInfo.InvariantCulture) : 1000;
string Folder() => rest.FirstOrDefault("../shared/data");

(string Usage, string Purpose, Action Run)[] studies =
[
    ("paper [RUNS]", "the paper's experiments, beside its figures", () => PaperStudies.Run(Runs())),
    ("alpha [RUNS]", "false alarms on quiet series, for every model", () => DefaultsStudies.FalseAlarms(Runs())),
    ("noise [RUNS]", "false alarms under dependent, heavy-tailed and rounded noise",
        () => DefaultsStudies.HardNoise(Runs())),
    ("power [RUNS]", "the paper's Tables 1 and 3 with the defaults", () => DefaultsStudies.Power(Runs())),
    ("intervals [RUNS]", "the coverage of the intervals for an episode's ends",
        () => DefaultsStudies.Intervals(Runs())),
    ("fdr [PART...]", "screens: power, quiet, reliability, pvalues, cost", () => FdrStudy.Run(rest)),
    ("real [FOLDER]", "the public data sets", () => RealDataStudy.Run(Folder())),
    ("incidents [FOLDER]", "labelled incidents in metrics", () => IncidentStudy.Run(Folder())),
    ("drift [RUNS]", "false alarms on levels that move", () => IncidentStudy.Drifts(Runs())),
    ("cnv [FOLDER]", "copy number: labelled breakpoints, and false alarms", () => CopyNumberStudy.Run(Folder())),
    ("cnv-speed", "three million bins, against DNAcopy", CopyNumberStudy.Speed),
    ("watch [PART...]", "live streams: agreement, drift, alarms, incidents, speed, memory", () => WatchStudy.Run(rest)),
    ("subsets [PART [RUNS]]", "a few columns among many: power, alpha, noise, pumps, speed, peer",
        () => SubsetStudy.Run(rest)),
    ("speed [PART...]", "rewrites docs/speed.md: peers, shapes, cores, memory, files, plot",
        () => SpeedReport.Run(rest)),
    ("pictures [FILE.html...]", "their size, and the time to open a report", () => PictureSpeed.Run(rest)),
    ("memory [quiet|dense] [defaults]", "peak memory on 100 million points",
        () => Memory.Run(rest.FirstOrDefault("dense"), defaults: rest.Contains("defaults"))),
    ("call FILE [NAME VALUE...]", "the milliseconds of a detection on raw doubles, for bench/packages.py",
        () => Timing.PrintCall(rest[0], rest[1..])),
    ("scaling [OPTIONS]", "BenchmarkDotNet: time against n",
        () => BenchmarkSwitcher.FromTypes([typeof(Scaling), typeof(AgainstPruned)])
            .Run(rest is [] ? ["--filter", "*"] : rest)),
];

if (Array.Find(studies, study => study.Usage.Split(' ')[0] == args.FirstOrDefault()).Run is { } run)
{
    run();
    return 0;
}

Console.Error.WriteLine("Usage: dotnet run -c Release --project bench/Apelt.Bench -- STUDY");
foreach (var (usage, purpose, _) in studies)
    Console.Error.WriteLine($"  {usage,-33}{purpose}");
return 2;

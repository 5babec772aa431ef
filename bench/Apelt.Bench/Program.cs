using Apelt.Bench;

string[] rest = [.. args.Skip(1)];

(string Usage, string Purpose, Action Run)[] studies =
[
    ("paper", "the paper's experiments, beside its figures", PaperStudies.Run),
    ("alpha", "false alarms on quiet series, for every model", DefaultsStudies.FalseAlarms),
    ("noise", "false alarms under dependent, heavy-tailed and rounded noise", DefaultsStudies.HardNoise),
    ("power", "the paper's Tables 1 and 3 with the defaults", DefaultsStudies.Power),
    ("intervals", "the coverage of the intervals for an episode's ends", DefaultsStudies.Intervals),
    ("fdr [PART...]", "screens: power, quiet, reliability, pvalues, cost", () => FdrStudy.Run(rest)),
    ("real", "the public data sets", RealDataStudy.Run),
    ("drift", "false alarms on levels that move", DriftStudy.Run),
    ("normal [PART...]", "the normal state: mixtures, deaths, electricity", () => NormalStudy.Run(rest)),
    ("answers [PART...]", "what users act on: bands, excess, dial", () => AnswerStudy.Run(rest)),
    ("score [train]", "labelled incidents: tests the score on sources left out", () => ScoreStudy.Run(rest)),
    ("ablation [RULE...]", "every scorer, with each rule switched off in turn", () => AblationStudy.Run(rest)),
    ("cnv", "copy number: labelled breakpoints, and false alarms", CopyNumberStudy.Run),
    ("cnv-speed", "three million bins, against DNAcopy", CopyNumberStudy.Speed),
    ("panel-speed", "panels of normals: 200 exomes, and melanomas against CNVkit", PanelSpeed.Run),
    ("watch [PART...]", "live streams: agreement, drift, alarms, incidents, speed, memory", () => WatchStudy.Run(rest)),
    ("subsets [PART...]", "a few columns among many: power, alpha, noise, pumps, speed, peer",
        () => SubsetStudy.Run(rest)),
    ("speed [PART...]", "peers, shapes, cores, layouts, forecasters, path, memory, files, plot", () =>
        SpeedReport.Run(rest)),
    ("growth", "ten times the rows, columns or series, in each format", ReadingSpeed.Growth),
    ("pictures", "their size, and the time to open a report", PictureSpeed.Run),
    ("memory [DESIGN] [defaults]", "peak memory on 100 million points",
        () => Memory.Run(rest.FirstOrDefault("dense"), defaults: rest.Contains("defaults"))),
    ("call FILE [NAME VALUE...]", "the milliseconds of a detection on raw doubles, for bench/packages.py",
        () => Timing.PrintCall(rest[0], rest[1..])),
    ("write NAME TEXT", "puts a figure into the docs, for bench/packages.py", () => Docs.Write(rest[0], rest[1])),
];

if (Array.Find(studies, study => study.Usage.Split(' ')[0] == args.FirstOrDefault()).Run is { } run)
{
    run();
    return 0;
}

Console.Error.WriteLine("Usage: dotnet run -c Release --project bench/Apelt.Bench -- STUDY");
Console.Error.WriteLine("From the root of the checkout. Each study writes its figures into the docs.");
foreach (var (usage, purpose, _) in studies)
    Console.Error.WriteLine($"  {usage,-33}{purpose}");
return 2;

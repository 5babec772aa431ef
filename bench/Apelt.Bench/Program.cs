using System.Globalization;
using Apelt.Bench;

int Runs() => args.Length > 1 ? int.Parse(args[1], CultureInfo.InvariantCulture) : 1000;

switch (args.FirstOrDefault())
{
    case "paper":
        PaperStudies.Run(Runs());
        return 0;
    case "alpha":
        DefaultsStudies.FalseAlarms(Runs());
        return 0;
    case "noise":
        DefaultsStudies.HardNoise(Runs());
        return 0;
    case "power":
        DefaultsStudies.Power(Runs());
        return 0;
    case "intervals":
        DefaultsStudies.Intervals(Runs());
        return 0;
    case "fdr":
        FdrStudy.Run(args[1..]);
        return 0;
    case "real":
        RealDataStudy.Run(args.ElementAtOrDefault(1) ?? "../shared/data");
        return 0;
    case "incidents":
        IncidentStudy.Run(args.ElementAtOrDefault(1) ?? "../shared/data");
        return 0;
    case "drift":
        IncidentStudy.Drifts(Runs());
        return 0;
    case "cnv":
        CopyNumberStudy.Run(args.ElementAtOrDefault(1) ?? "../shared/data");
        return 0;
    case "cnv-speed":
        CopyNumberStudy.Speed();
        return 0;
    case "watch":
        WatchStudy.Run(args[1..]);
        return 0;
    case "subsets":
        SubsetStudy.Run(args[1..]);
        return 0;
    case "speed":
        SpeedReport.Run(args[1..]);
        return 0;
    case "memory":
        Memory.Run(args.ElementAtOrDefault(1) ?? "dense", defaults: args.Contains("defaults"));
        return 0;
    case "call":
        Timing.PrintCall(args[1], args[2..]);
        return 0;
    case "scaling":
        BenchmarkDotNet
            .Running.BenchmarkSwitcher.FromTypes([typeof(Scaling), typeof(AgainstPruned)])
            .Run(args.Length > 1 ? args[1..] : ["--filter", "*"]);
        return 0;
    default:
        Console.Error.WriteLine(
            """
            Usage: dotnet run -c Release --project bench/Apelt.Bench -- STUDY

              paper [RUNS]      the paper's experiments, beside its figures
              alpha [RUNS]      false alarms on quiet series, for every model
              noise [RUNS]      false alarms under dependent, heavy-tailed and rounded noise
              power [RUNS]      the paper's Tables 1 and 3 with the defaults
              intervals [RUNS]  the coverage of the intervals for an episode's ends
              fdr [PART...]     screens; the parts are power, quiet, reliability, pvalues and cost
              real [FOLDER]     the public data sets
              incidents [FOLDER]  labelled incidents in metrics
              drift [RUNS]      false alarms on levels that move
              cnv [FOLDER]      copy number: labelled breakpoints, and false alarms
              cnv-speed         three million bins, against DNAcopy
              watch [PART...]   live streams; the parts are agreement, drift, alarms, incidents, speed and memory
              subsets [PART [RUNS]]  a few columns among many;
                                the parts are power, alpha, noise, pumps, speed and peer
              speed [PART...]   rewrites the tables of docs/speed.md;
                                the parts are peers, shapes, cores, memory, files and plot
              memory [quiet|dense] [defaults]  peak memory on 100 million points
              call FILE [NAME VALUE...]  the milliseconds of a detection on raw doubles, for bench/packages.py
              scaling [OPTIONS] BenchmarkDotNet: time against n
            """
        );
        return 2;
}

namespace Apelt.Bench;

/// <summary>The defaults beside the method as published, on real data.</summary>
internal static class RealDataStudy
{
    public static void Run()
    {
        RealData[] runs = [new(RealData.Folder), new(RealData.Folder, Preset.Paper)];
        var table = new Table("Real data", "Data", "Apelt", "The method as published");
        void Row<T>(string name, Func<RealData, T> score, Func<T, string> text) =>
            table.Row([name, .. runs.Select(run => text(score(run)))]);

        Row("Coriell cell lines (Snijders et al. 2001)", d => d.Coriell(), s => $"{s.Found}/{s.Of}, {s.False} false");
        Row("PennCNV's SNP array and its calls (Kai Wang)",
            d => d.SnpArray(), s => $"{s.Found}/{s.Of}, {s.Other} others");
        Row("Glioblastoma (Bredel et al. 2005)", d => d.Glioblastoma(), s => $"{s.Found}/{s.Of}, {s.Other} others");
        Row("Lupus loci (Bentham et al. 2015)", d => d.Lupus(), s => $"{s.Found}/{s.Of}, in {s.Episodes} episodes");
        Row("Numenta Anomaly Benchmark, 14 series",
            d => d.Monitoring(), s => $"{s.Hits}/{s.Of}, {s.FalseAlarms} false, {s.Flagged:0%} of rows");
        table.Publish("real");

        string Pumps(Model model) => $"{runs[0].Pumps(model).F1:.00}";
        Docs.Write("joint-pumps", $"{Pumps(Model.Mean)} and {Pumps(Model.MeanVariance)}");
    }
}

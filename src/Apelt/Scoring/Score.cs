namespace Apelt.Scoring;

/// <summary>
/// How much a significant finding looks like what people call an incident. There are several ways to be one. Each is
/// a logistic regression, and their odds add up.
/// </summary>
/// <param name="Weights">Those of <see cref="Finding.Inputs"/>.</param>
internal sealed partial record Score(double[][] Weights)
{
    /// <summary>The least score that is reported by default.</summary>
    public const double Usual = 0.5;

    public double[] Odds(Finding finding) => AllOdds(finding) is var odds ? [.. Weights.Select((_, k) => odds[k])] : [];

    /// <summary>
    /// Where the noise fits the model, being significant gives even odds by itself. What is not significant stays below
    /// those, so the default never reports it.
    /// </summary>
    public double Of(Finding finding)
    {
        double score = 1 - (1 / (1 + Total(AllOdds(finding)) + (finding.Fits ? 1 : 0)));
        return finding.Lacking is double share ? Math.Min(score, Usual) * Math.Clamp(share, 0, 0.999) : score;
    }

    /// <summary>One way's odds in each of the first lanes.</summary>
    [MethodImpl(Hot)]
    private Vec AllOdds(Finding finding)
    {
        Span<double> sums = stackalloc double[Width];
        for (int way = 0; way < Weights.Length; way++)
            sums[way] = Moments.Dot(Weights[way], finding.Inputs[way]);
        return Special.Exp(Clamp(Load(sums, 0), -700, 700)) & Below(Vec.Indices, All(Weights.Length));
    }
}

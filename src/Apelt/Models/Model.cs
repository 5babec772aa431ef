using Apelt.Models;

namespace Apelt;

/// <summary>What the values look like in the normal state, and what an episode may change.</summary>
public enum Model
{
    /// <summary>Gaussian values with one noise level. An episode has its own mean.</summary>
    [Definition<MeanModel>] Mean,

    /// <summary>Normal segments share a mean and each has its own variance. An episode has its own of both.</summary>
    [Definition<MeanHeteroModel>] MeanHetero,

    /// <summary>Normal segments share a variance and each has its own mean. An episode has its own of both.</summary>
    [Definition<VarianceModel>] Variance,

    /// <summary>Normal segments share a mean and a variance. An episode has its own of both.</summary>
    [Definition<MeanVarianceModel>] MeanVariance,

    /// <summary>Counts. An episode has its own rate.</summary>
    [Definition<PoissonModel>] Poisson,

    /// <summary>Successes out of <see cref="Series.Trials"/>. An episode has its own probability.</summary>
    [Definition<BinomialModel>] Binomial,

    /// <summary>Waiting times. An episode has its own mean.</summary>
    [Definition<ExponentialModel>] Exponential,

    /// <summary>P-values, uniform in the normal state. An episode follows any Beta distribution.</summary>
    [Definition<BetaModel>] Beta,

    /// <summary>P-values, uniform in the normal state. An episode is a cluster of small ones.</summary>
    [Definition<PValueModel>] PValue,
}

/// <summary>What a caller must know about a model to prepare its input or show its result.</summary>
[Obsolete(Obsoletion.Message, DiagnosticId = Obsoletion.Id)]
public static class ModelTraits
{
    /// <summary>Whether the values are p-values, whose normal state is uniform and has no baseline to set.</summary>
    /// <param name="model">The model.</param>
    public static bool TakesPValues(this Model model) => ModelInfo.Of(model).TakesPValues;

    /// <summary>Whether the series needs <see cref="Series.Trials"/>.</summary>
    /// <param name="model">The model.</param>
    public static bool TakesTrials(this Model model) => ModelInfo.Of(model).TakesTrials;

    /// <summary>Whether the series may have several columns.</summary>
    /// <param name="model">The model.</param>
    public static bool TakesSeveralColumns(this Model model) => ModelInfo.Of(model).Joint is not null;
}

using System.Collections.Concurrent;
using System.Reflection;
using Apelt.Data;

namespace Apelt.Models;

/// <summary>What is known about a model before it sees data.</summary>
/// <param name="Name">Its name in options and messages.</param>
/// <param name="Bind">Applies it to data.</param>
internal sealed record ModelInfo(string Name, Func<Observations, Likelihood> Bind)
{
    private static readonly ConcurrentDictionary<Model, ModelInfo> Registry = [];

    /// <summary>The parameters that a normal segment has to itself.</summary>
    public int NormalParameters { get; init; }

    /// <summary>The parameters that an episode has to itself.</summary>
    public int EpisodeParameters { get; init; } = 1;

    /// <summary>The parameters that normal segments share.</summary>
    public int SharedParameters { get; init; } = 1;

    /// <summary>The number of variances that an episode fits, each of which makes short ones fit too well.</summary>
    public int FreeVariances { get; init; }

    /// <summary>
    /// Alpha is divided by this before the penalty is computed. It corrects the chi-squared theory for the model, and
    /// comes from the study of false alarms.
    /// </summary>
    public double AlphaDivisor { get; init; } = 1.25;

    /// <summary>The number of its <see cref="Likelihood.Floors"/>.</summary>
    public int Floors { get; init; }

    public int MinNormal { get; init; } = 1;

    public int MinEpisode { get; init; } = 1;

    /// <summary>The values that the model accepts.</summary>
    public Domain Domain { get; init; } = Domain.Real;

    /// <summary>
    /// The open interval in which a known baseline must lie. Null where the model fixes the baseline.
    /// </summary>
    public (double Low, double High)? Baselines { get; init; } = (-Infinity, Infinity);

    public bool FixesSigma { get; init; }

    /// <summary>Whether the noise is in proportion to the level, so that any high spell has large steps.</summary>
    public bool HasRelativeNoise { get; init; }

    public bool TakesTrials { get; init; }

    /// <summary>How a seasonal pattern enters, where the model can take one out.</summary>
    public Seasonality? Seasonality { get; init; } = Models.Seasonality.Added;

    /// <summary>Whether episodes lie on one side of the baseline only.</summary>
    public bool OneSided { get; init; }

    /// <summary>The model for a given number of columns above one, where there is one.</summary>
    public Func<int, ModelInfo>? Joint { get; init; }

    /// <summary>Whether the normal state has a parameter to give or estimate.</summary>
    public bool HasBaseline => Baselines is not null;

    /// <summary>Whether the values are p-values, which are uniform in the normal state.</summary>
    public bool TakesPValues => Domain == Domain.Probabilities;

    /// <summary>Whether the values are Gaussian, so that they may be shifted and scaled at will.</summary>
    public bool IsGaussian => Domain == Domain.Real;

    /// <summary>Whether the baseline is a mean, and not a spread.</summary>
    public bool BaselineIsLevel => HasBaseline && (!IsGaussian || Baselines is (-Infinity, _));

    /// <summary>Whether the baseline is a standard deviation, so that every segment has its own mean.</summary>
    public bool BaselineIsSpread => HasBaseline && !BaselineIsLevel;

    /// <summary>Whether the values may be log ratios: Gaussian about a level.</summary>
    public bool TakesLogRatios => IsGaussian && BaselineIsLevel;

    /// <summary>Whether all segments have the one sigma, so that only their means differ.</summary>
    public bool SharesSigma => FixesSigma && !FitsSpread;

    /// <summary>Whether an episode fits its own spread, so that its residuals say nothing about normal noise.</summary>
    public bool FitsSpread => FreeVariances > 0;

    /// <summary>Whether an episode changes the mean alone, so that its likelihood is <see cref="ITilted"/>.</summary>
    public bool IsTilted => EpisodeParameters == 1 && !FitsSpread;

    /// <summary>
    /// A model that has a member of <see cref="Model"/> gets every search, estimator and contract test.
    /// </summary>
    public static ModelInfo Of(Model model) =>
        Registry.GetOrAdd(model, static name =>
            typeof(Model).GetField(name.ToString())!.GetCustomAttribute<DefinitionAttribute>()!.Info);
}

/// <summary>The file that defines a model.</summary>
internal interface IModel
{
    static abstract ModelInfo Info { get; }
}

/// <summary>Ties a member of <see cref="Model"/> to its definition.</summary>
[AttributeUsage(AttributeTargets.Field)]
internal abstract class DefinitionAttribute : Attribute
{
    public abstract ModelInfo Info { get; }
}

/// <inheritdoc/>
[AttributeUsage(AttributeTargets.Field)]
internal sealed class DefinitionAttribute<T> : DefinitionAttribute
    where T : IModel
{
    public override ModelInfo Info => T.Info;
}

internal enum Seasonality
{
    /// <summary>The pattern is subtracted from the values.</summary>
    Added,

    /// <summary>The pattern multiplies the rate, as each point's exposure.</summary>
    Exposure,
}

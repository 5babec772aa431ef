namespace Apelt;

/// <summary>What the values of a series are, as far as their source shows.</summary>
public enum Quantity
{
    /// <summary>Measurements of any kind.</summary>
    Plain,

    /// <summary>Copy-number log ratios.</summary>
    LogRatio,

    /// <summary>Read depths along a genome.</summary>
    Depth,

    /// <summary>P-values.</summary>
    PValue,

    /// <summary>Minus the base-10 logarithms of p-values.</summary>
    MinusLog10PValue,

    /// <summary>Unnamed values along a genome, whose range tells depths from p-values and log ratios.</summary>
    Track,

    /// <summary>As <see cref="Track"/>, where fractions are as likely to be shares, such as of methylation.</summary>
    SignalTrack,
}

namespace Apelt;

/// <summary>A set of values for the options that are left unset.</summary>
public enum Preset
{
    /// <summary>Calibrated penalties and robust estimates, allowing for outliers, dependence and seasons.</summary>
    Robust,

    /// <summary>The method as published: BIC, local sigma, plug-in baseline and no adjustments.</summary>
    Paper,

    /// <summary>For copy-number log ratios: <see cref="Robust"/> with a judge of steps, that knows a genome.</summary>
    Cnv,
}

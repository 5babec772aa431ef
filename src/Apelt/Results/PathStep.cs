namespace Apelt;

/// <summary>The segmentation that is optimal while both penalties are multiplied by a scale in a range.</summary>
public sealed record PathStep
{
    internal PathStep(double minScale, double maxScale, Detection detection) =>
        (MinScale, MaxScale, Detection) = (minScale, maxScale, detection);

    /// <summary>The least scale at which the segmentation is optimal.</summary>
    public double MinScale { get; }

    /// <summary>The greatest scale at which the segmentation is optimal.</summary>
    public double MaxScale { get; }

    /// <summary>The segmentation, with the penalties and the objective of the middle of the range.</summary>
    public Detection Detection { get; }
}

namespace Apelt.Watching;

/// <summary>
/// A drifting level after some blocks of rows. The batch fits it as a spline whose slope wanders, and this is the
/// Kalman filter of that same model, on the blocks' means.
/// </summary>
/// <param name="Row">The first row for which it holds.</param>
/// <param name="Place">The time or row, in steps, at which the level and its variance are stated.</param>
/// <param name="Level">The level.</param>
/// <param name="Slope">Its rise in a step.</param>
internal readonly record struct Trend(long Row, double Place, double Level, double Slope)
{
    public const int BlocksPerWindow = 16;

    // A block lies beyond an edge at this many deviations, and is back at half as many.
    private const double Far = 4;

    // Even a level that was learned as straight is followed, with this share of the window as the kernel's bandwidth.
    private const double Bandwidth = 0.5;

    // The noise of a block shows in this many, and is averaged over the second number.
    private const int FewestSeen = 8, Memory = 32;

    // An edge that lasts this many blocks is a step.
    private const int LongestHold = (2 * BlocksPerWindow) + 2;

    /// <summary>The variance of the level, its covariance with the slope, and the slope's variance.</summary>
    public (double Level, double Both, double Slope) Variance { get; init; }

    /// <summary>The variance of a block's mean.</summary>
    public double Noise { get; init; }

    /// <summary>The number of blocks that it has taken in.</summary>
    public int Seen { get; init; }

    /// <summary>The number of blocks since then. They lie beyond a sharp edge.</summary>
    public int Held { get; init; }

    /// <summary>The errors of the last block that it took in, and of the one before.</summary>
    public (double Last, double Before) Errors { get; init; }

    public double At(double place) => Level + (Slope * (place - Place));

    /// <summary>The same line at a later place, and less sure.</summary>
    /// <param name="place">The place.</param>
    /// <param name="wander">The variance that the slope gains in a step.</param>
    public Trend Ahead(double place, double wander)
    {
        var ((level, both, slope), by) = (Variance, Math.Abs(place - Place));
        return this with
        {
            Place = place,
            Level = At(place),
            Variance = (
                level + (by * ((2 * both) + (by * (slope + (wander * by / 3))))),
                both + (by * (slope + (wander * by / 2))),
                slope + (wander * by)),
        };
    }

    /// <summary>
    /// Takes in a block. As in the batch, the level ignores a sharp edge that the series comes back from, or it
    /// would swallow a long episode and take its end for another.
    /// </summary>
    /// <param name="place">The block's middle.</param>
    /// <param name="mean">Its mean, without the other terms.</param>
    /// <param name="wander">The variance that the fit's slope gained in a step.</param>
    /// <param name="window">The steps over which the level bends at least.</param>
    public Trend After(double place, double mean, double wander, int window)
    {
        double error = mean - At(place), block = Math.Max(1, window / BlocksPerWindow);
        double noise = Seen > 0 ? Noise : error * error, bend = 1 / (Bandwidth * window);

        // Values without noise still have that of rounding.
        noise = Math.Max(noise, 1e-18 * (1e-100 + (mean * mean)));
        double ofLevel = noise * block * bend, ofSlope = ofLevel * bend * bend;
        var start = Seen > 0 ? this : this with { Variance = (ofLevel, 0, ofSlope) };
        var next = start.Ahead(place, Math.Max(wander, Held > 0 ? 0 : ofSlope * bend));
        var (level, both, slope) = next.Variance;
        double all = level + noise;

        // A level that only lags behind a bend leaves no jump between the errors.
        double size = Held > 0 ? 2 * Math.Abs(error) : Math.Min(Math.Abs(error), Math.Abs(error - Errors.Before));
        if (Seen >= FewestSeen && size * size > Far * Far * all)
        {
            return Held < LongestHold
                ? next with { Held = Held + 1 }
                : next with { Level = mean, Variance = (noise, 0, slope), Held = 0, Errors = default };
        }

        double shown = noise * Math.Min(error * error / all, Seen < FewestSeen ? Infinity : Far * Far / 2);
        return next with
        {
            Level = next.Level + (level / all * error),
            Slope = Slope + (both / all * error),
            Variance = (noise / all * level, noise / all * both, slope - (both / all * both)),
            Noise = noise + ((shown - noise) / Math.Min(Seen + 1, Memory)),
            Seen = Math.Min(Seen + 1, Memory),
            Held = 0,
            Errors = (error, Errors.Last),
        };
    }
}

namespace Apelt.Scoring;

// The study `score` writes this file.
internal sealed partial record Score
{
    public static Score Trained { get; } = new(
    [
        [-2.63, 0.23, 2.17, 2.15, 1.2, -2.38, -0.05, 1.59, -0.34, -1.98, 1.91],
        [-4.52, 2.92, 1.82],
        [-1.26, 3.71, 2.86, 0.84, -1.59, -8.63],
        [0.76, -5.73, 4.64, 1.92, 2.26, -1.81, -3.9, -0.13, 1.7],
    ]);
}

namespace Apelt.Scoring;

// The study `score` writes this file.
internal sealed partial record Score
{
    public static Score Trained { get; } = new(
    [
        [-2.38, 0.14, 2.18, 2.19, 1.19, -2.35, -0.07, 1.5, -0.25, -2.08, 2],
        [-4.42, 2.93, 1.8],
        [-1.32, 3.85, 2.74, 0.79, -1.77, -8.75],
        [0.9, -5.97, 4.7, 1.88, 2.25, -1.85, -3.97, -0.23, 1.64],
    ]);
}

namespace Apelt.Scoring;

// The study `score` writes this file.
internal sealed partial record Score
{
    public static Score Trained { get; } = new(
    [
        [-2.33, -0.01, 2.19, 2.22, 1.17, -2.41, -0.02, 1.46, -0.24, -2.12, 2.32],
        [-4.73, 3.15, 1.92],
        [-1.03, 3.82, 2.94, 0.83, -1.83, -8.81],
        [1.34, -6.03, 4.63, 1.91, 2.36, -2.15, -4.09, -0.27, 0.24],
    ]);
}

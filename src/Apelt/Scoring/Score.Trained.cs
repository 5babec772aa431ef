namespace Apelt.Scoring;

// The study `score train` writes this file.
internal sealed partial record Score
{
    public static Score Trained { get; } = new(
    [
        [-2.32, 0.01, 2.18, 2.24, 1.17, -2.41, -0.02, 1.47, -0.22, -2.14, 2.3],
        [-4.73, 3.14, 1.91],
        [-1.1, 3.88, 2.79, 0.77, -1.94, -8.85],
        [1.34, -6.11, 4.61, 1.89, 2.36, -2.13, -4.06, -0.3, 0.29],
    ]);
}

namespace Apelt.Scoring;

// The study `score train` writes this file.
internal sealed partial record Score
{
    public static Score Trained { get; } = new(
    [
        [-2.32, -0.01, 2.22, 2.22, 1.16, -2.43, -0.04, 1.47, -0.24, -2.13, 2.2],
        [-4.72, 3.1, 1.89],
        [-1.06, 3.81, 2.94, 0.84, -1.8, -8.8],
        [1.04, -5.98, 4.64, 1.9, 2.26, -1.9, -4, -0.19, 3.6],
    ]);
}

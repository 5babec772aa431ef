namespace Apelt.Scoring;

// The study `score` writes this file.
internal sealed partial record Score
{
    public static Score Trained { get; } = new(
    [
        [-2.52, 0.22, 2.22, 2.24, 1.22, -2.39, -0.07, 1.61, -0.37, -2.05, 1.84],
        [-4.51, 2.9, 1.81],
        [-1.34, 3.76, 2.87, 0.89, -1.55, -8.8],
        [0.71, -5.78, 4.62, 1.94, 2.29, -1.84, -3.88, -0.07, 2.05],
    ]);
}

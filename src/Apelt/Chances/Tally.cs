namespace Apelt.Chances;

/// <summary>Sums over points, each counted by the probability of a state.</summary>
internal struct Tally
{
    /// <summary>For each kind: its episodes, its points, their weight, and their weighted scores.</summary>
    public Vec Episodes, Points, Weight, Sum;

    /// <summary>For the normal state: its points, their weight, and their weighted scores and squares.</summary>
    public double NormalPoints, NormalWeight, NormalSum, Squares;

    /// <summary>The episodes that followed another at once.</summary>
    public double Switches;

    public readonly double Mean => NormalSum / NormalWeight;

    /// <summary>The variance of a normal score of unit weight.</summary>
    public readonly double Variance => (Squares - (NormalSum * Mean)) / NormalPoints;

    public static Tally operator +(Tally a, Tally b) => new()
    {
        Episodes = a.Episodes + b.Episodes,
        Points = a.Points + b.Points,
        Weight = a.Weight + b.Weight,
        Sum = a.Sum + b.Sum,
        Switches = a.Switches + b.Switches,
        NormalPoints = a.NormalPoints + b.NormalPoints,
        NormalWeight = a.NormalWeight + b.NormalWeight,
        NormalSum = a.NormalSum + b.NormalSum,
        Squares = a.Squares + b.Squares,
    };

    [MethodImpl(Inline)]
    public void Add(double normal, Vec inside, Vec begun, double score, double weight)
    {
        Episodes += begun;
        Points += inside;
        Weight += inside * All(weight);
        Sum += inside * All(weight * score);
        NormalPoints += normal;
        NormalWeight += normal * weight;
        NormalSum += normal * weight * score;
        Squares += normal * weight * score * score;
    }
}

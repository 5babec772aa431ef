namespace Apelt;

/// <summary>The sex of a sample, which settles what is normal on X and Y.</summary>
public enum Sex
{
    /// <summary>It is inferred from the levels of X and Y.</summary>
    Auto,

    /// <summary>One X and one Y are normal.</summary>
    Male,

    /// <summary>Two X are normal, and Y is not searched.</summary>
    Female,

    /// <summary>X and Y are judged like any other chromosome.</summary>
    Off,
}

/// <summary>Which of a genome's sequences are searched.</summary>
public enum Contigs
{
    /// <summary>Scaffolds, decoys and the mitochondrion are not, unless they are all that there is.</summary>
    Main,

    /// <summary>All are.</summary>
    All,
}

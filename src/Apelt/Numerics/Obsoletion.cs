namespace Apelt.Numerics;

/// <summary>The mark of what is public only since the command needs it. It keeps working.</summary>
internal static class Obsoletion
{
    public const string Id = "APELT001";

    public const string Message = "This serves the apelt command. It keeps working, but new code should not use it.";
}

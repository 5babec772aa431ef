namespace Apelt.Results;

/// <summary>Warnings about data that asks to be treated in another way.</summary>
internal static class DataAdvice
{
    public static IEnumerable<Warning> Of(Outcome outcome)
    {
        yield break;
    }
}

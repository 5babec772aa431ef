namespace Apelt.Cli.Commands;

internal static class ExitCode
{
    public const int Success = 0;

    /// <summary>An input cannot be used, or an output cannot be written.</summary>
    public const int Failure = 1;

    public const int Usage = 2;

    public const int HungUp = 129;

    public const int Interrupted = 130;

    public const int Quit = 131;

    public const int Terminated = 143;
}

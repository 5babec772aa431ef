namespace Apelt.Cli;

/// <summary>A wrong command line. The message is one line that names the option and the cause.</summary>
internal sealed class UsageException(string message) : Exception(message);

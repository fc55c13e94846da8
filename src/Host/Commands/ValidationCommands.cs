using System.CommandLine;

namespace LsvStream.Host.Commands;

internal static class ValidationCommands
{
    public static IEnumerable<Command> All() => [];
}

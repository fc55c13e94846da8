using System.CommandLine;

namespace LsvStream.Host.Commands;

internal static class ServiceCommands
{
    public static IEnumerable<Command> All() => [];
}

using System.CommandLine;

namespace LsvStream.Host.Commands;

internal static class AuditCommands
{
    public static IEnumerable<Command> All() => [];
}

using System.CommandLine;

namespace LsvStream.Host.Commands;

/// <summary>The commands that measure and reproduce calibrations.</summary>
internal static class AuditCommands
{
    public static IEnumerable<Command> All() => [BenchCommand.Create(), ReplayCommand.Create()];
}

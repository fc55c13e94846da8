using System.CommandLine;

namespace LsvStream.Host.Commands;

internal static class ReportCommands
{
    public static IEnumerable<Command> All() => [];
}

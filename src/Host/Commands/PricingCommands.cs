using System.CommandLine;

namespace LsvStream.Host.Commands;

internal static class PricingCommands
{
    public static IEnumerable<Command> All() => [];
}

using System.CommandLine;
using LsvStream.Host.Commands.Pricing;

namespace LsvStream.Host.Commands;

internal static class PricingCommands
{
    public static IEnumerable<Command> All() => [PriceCommand.Create(), RiskCommand.Create()];
}

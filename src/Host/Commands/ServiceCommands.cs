using System.CommandLine;
using LsvStream.Host.Commands.Service;

namespace LsvStream.Host.Commands;

internal static class ServiceCommands
{
    public static IEnumerable<Command> All() =>
    [
        DemoCommand.Create(), RunCommand.Create(), BrokerCommand.Create(), FeedCommand.Create(), SimulateCommand.Create(),
        TopicsCommand.Create(),
    ];
}

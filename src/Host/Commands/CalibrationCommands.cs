using System.CommandLine;

namespace LsvStream.Host.Commands;

internal static class CalibrationCommands
{
    public static IEnumerable<Command> All() => [CalibrateCommand.Create(), ConvertCommand.Create(), SamplesCommand.Create()];
}

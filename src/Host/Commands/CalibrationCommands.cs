using System.CommandLine;

namespace LsvStream.Host.Commands;

internal static class CalibrationCommands
{
#if CALIBRATOR
    public static IEnumerable<Command> All() => [CalibrateCommand.Create(), ConvertCommand.Create(), SamplesCommand.Create()];
#else
    public static IEnumerable<Command> All() => [ConvertCommand.Create(), SamplesCommand.Create()];
#endif
}

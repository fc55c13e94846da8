using System.CommandLine;

namespace LsvStream.Host.Commands;

internal static class ValidationCommands
{
    public static IEnumerable<Command> All() => [VerifyCommand.Create(), ParticlesCommand.Create(), StudyCommand.Create()];
}

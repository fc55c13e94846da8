using LsvStream.Domain.Primitives;

namespace LsvStream.Host.Cli;

internal static class ExitCode
{
    /// <summary>The work was done, even if the model is degraded.</summary>
    public const int Done = 0;

    /// <summary>
    /// A check that was asked for did not pass, or the program met a fault of its own or of its surroundings.
    /// </summary>
    public const int Failed = 1;

    public const int BadInput = 2;

    public const int NoModel = 3;

    /// <summary>What shells report after Ctrl+C.</summary>
    public const int Interrupted = 130;

    public static int Of(Failure failure) => failure.Kind == FailureKind.BadInput ? BadInput : NoModel;
}

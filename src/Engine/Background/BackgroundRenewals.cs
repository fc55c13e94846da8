namespace LsvStream.Engine.Background;

/// <summary>The threads on which pairs renew their expensive stages while ticks go on. One serves a process.</summary>
/// <remarks>
/// Long jobs have a lane of their own, so that a hard market never holds up an ordinary one's renewal.
/// </remarks>
internal sealed class BackgroundRenewals
{
    /// <summary>Renewals get one core in this many, and leave the rest to the ticks.</summary>
    private const int CoresAThread = 4;

    /// <summary>For the particles and the grid check, which take a fraction of a second.</summary>
    public RenewalLane Usual { get; init; } = new(Math.Max(1, Environment.ProcessorCount / CoresAThread));

    /// <summary>For simulations and cold starts, which can take seconds.</summary>
    public RenewalLane Slow { get; init; } = new(threads: 1);
}

using LsvStream.Engine.Planning;
using LsvStream.Engine.Recalibration;
using LsvStream.Engine.State;

namespace LsvStream.Engine.Background;

/// <summary>Hands the work that a pair's ticks put off to the background, and its results to later ticks.</summary>
/// <remarks>A simulation takes far longer than a renewal of the rates, so the two go on side by side.</remarks>
internal sealed class PairRenewals(ShortRateCache cache, TimeProvider clock)
{
    private readonly RenewalSlot renewal = new();
    private readonly RenewalSlot simulation = new();

    public bool HasFinished => renewal.HasFinished || simulation.HasFinished;

    /// <summary>The state with whatever has been finished since the last tick.</summary>
    public WarmState Refreshed(WarmState state)
    {
        if (renewal.Take() is { } renewed)
            state = renewed.SamplesLike(state) ? renewed with { Simulated = state.Simulated } : renewed;
        if (simulation.Take() is { } simulated && simulated.SamplesLike(state))
            state = state with { Simulated = simulated.Simulated };
        return state;
    }

    public void Request(BackgroundRenewals lanes, Calibration calibration, Renewal deferred, Action? finished)
    {
        CalibrationRun Run(CancellationToken cancellation) =>
            new(calibration.Task, cache, new(clock), cancellation, maxThreads: 1);

        if (deferred.HasFlag(Renewal.Simulation))
            simulation.Request(lanes.Slow, cancellation => Run(cancellation).Simulate(calibration).State, finished);
        if ((deferred & ~Renewal.Simulation) != Renewal.None)
        {
            renewal.Request(
                Start.IsWhole(calibration.State, deferred) ? lanes.Slow : lanes.Usual,
                cancellation => new Start(Run(cancellation), defers: false).Renewed(calibration, deferred),
                finished);
        }
    }

    /// <summary>Drops a renewal that a tick has overtaken.</summary>
    public void AbandonRenewal() => renewal.Abandon();

    public void Abandon()
    {
        renewal.Abandon();
        simulation.Abandon();
    }
}

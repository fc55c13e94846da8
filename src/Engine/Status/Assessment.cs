using LsvStream.Engine.Planning;
using LsvStream.Engine.Recalibration;
using LsvStream.Engine.State;

namespace LsvStream.Engine.Status;

/// <summary>How far a calibration can keep the promise of <c>ok</c>, and what might take it further.</summary>
internal sealed class Assessment
{
    private readonly Calibration calibration;
    private readonly CalibrationPolicy policy;

    /// <summary>By expiry, how stale its simulation is: due again above 1, and infinite where there is none.</summary>
    private readonly double[] staleness;

    public Assessment(Calibration calibration)
    {
        this.calibration = calibration;
        policy = calibration.Task.Policy;
        Unsimulated = ErrorBudget.Of(calibration);
        staleness = [.. Unsimulated.Select((_, i) => Staleness(i))];
        Estimates = [.. Unsimulated.Select((estimates, i) => IsSimulated(i) ? WithSimulation(i) : estimates)];
        OkExpiries = Estimates.TakeWhile((estimates, i) => IsStable(i) && estimates.All(IsWithin)).Count();
    }

    /// <summary>By expiry, each quoted option's estimate from the stages' own checks.</summary>
    public FitEstimate[][] Unsimulated { get; }

    /// <summary>The same, corrected by a simulation where one still holds.</summary>
    public FitEstimate[][] Estimates { get; }

    /// <summary>How many leading expiries keep the promise.</summary>
    public int OkExpiries { get; }

    /// <summary>How many expiries there are from the first that does not.</summary>
    public int FaultyExpiries => Estimates.Length - OkExpiries;

    public bool IsOk => FaultyExpiries == 0;

    /// <summary>Whether the first faulty expiry would keep the promise after a new run of the particles.</summary>
    public bool DriftIsAtFault => !IsOk && HasDrifted(OkExpiries)
        && Estimates[OkExpiries].All(estimate => IsWithin(estimate with { Drift = 0 }));

    /// <summary>Whether drift has cost the promise, or is about to.</summary>
    public bool DriftIsClose => DriftIsAtFault || Enumerable.Range(0, OkExpiries).Any(i =>
        HasDrifted(i) && Estimates[i].Any(estimate => estimate.Bound > CalibrationPolicy.CloseCall * policy.Tolerance));

    /// <summary>How many leading expiries a simulation might yet find within the tolerance.</summary>
    public int HopefulExpiries => Unsimulated
        .TakeWhile((estimates, i) => IsStable(i) && estimates.All(e => e.Error - e.Measurable < policy.Tolerance))
        .Count();

    /// <summary>Whether a simulation could extend the promise, or the one that it rests on has grown stale.</summary>
    public bool WantsSimulation =>
        (OkExpiries < HopefulExpiries && !IsSimulated(OkExpiries))
        || Enumerable.Range(0, Math.Min(OkExpiries, HopefulExpiries))
            .Any(i => staleness[i] > 1 && !Unsimulated[i].All(IsWithin));

    public bool IsWithin(FitEstimate estimate) => estimate.Bound <= policy.Tolerance;

    /// <summary>Whether the density's own at-the-money vol agrees with Dupire's.</summary>
    public bool IsStable(int expiry) =>
        Math.Abs(calibration.Solved.Spans[expiry].MarginalGap) <= CalibrationPolicy.MarginalGap;

    private bool IsSimulated(int expiry) =>
        staleness[expiry] <= CalibrationPolicy.FarDrift / CalibrationPolicy.GridDriftLimit;

    private bool HasDrifted(int expiry) => calibration.State.Rates is { } rates
        && Estimates[expiry][0].Drift
            > CalibrationPolicy.MaterialDrift * policy.RatesDriftLimit(rates.Baselines[expiry].Effect);

    private double Staleness(int expiry)
    {
        var target = calibration.Task.Targets[expiry];
        if (calibration.State.Simulated.ElementAtOrDefault(expiry) is not { } found
            || !Layout.AreAlike(target, found.Target))
            return double.PositiveInfinity;
        var growth = Unsimulated[expiry].Max(estimate => estimate.Measurable) / found.Uncertainty - 1;
        return Math.Max(
            GridDrift.Of(found.Target, target) / CalibrationPolicy.GridDriftLimit,
            growth / CalibrationPolicy.UncertaintyGrowth);
    }

    private FitEstimate[] WithSimulation(int expiry)
    {
        var found = calibration.State.Simulated[expiry];
        return Array.ConvertAll(
            Unsimulated[expiry],
            estimate => estimate.After(found.Miss[estimate.Point], found.StandardError[estimate.Point]));
    }
}

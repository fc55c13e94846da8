using LsvStream.Engine.Recalibration;
using LsvStream.Quant.Simulation;

namespace LsvStream.Engine.Planning;

/// <summary>Why an expensive stage runs again in a warm start.</summary>
internal enum RenewalCause
{
    /// <summary>It does not: its last result stands.</summary>
    None,
    MarketDrifted,
    ParametersChanged,
}

/// <summary>Whether an expensive stage runs again, and how many leading expiries keep its last result.</summary>
internal readonly record struct Renewal(RenewalCause Cause, int KeptExpiries = 0)
{
    public bool IsDue => Cause != RenewalCause.None;
}

/// <summary>Which stages of a warm start run, resume or are reused, once the parameters are known.</summary>
/// <param name="KeptExpiries">The leading expiries whose local vol and two-factor leverage stand.</param>
/// <param name="Grid">The grid check.</param>
/// <param name="Rates">The particles.</param>
internal sealed record WarmPlan(int KeptExpiries, Renewal Grid, Renewal Rates)
{
    public static WarmPlan For(CalibrationTask task, Dynamics dynamics, Calibration previous)
    {
        if (dynamics.Variance != previous.Dynamics.Variance)
        {
            var rates = dynamics.HasRates ? RenewalCause.ParametersChanged : RenewalCause.None;
            return new(KeptExpiries: 0, Grid: new(RenewalCause.ParametersChanged), Rates: new(rates));
        }
        var solved = previous.Solved?.LocalVol ?? [];
        var kept = solved.TakeWhile((span, i) => span.Target.IsSameAs(task.Targets[i])).Count();
        return new(kept, GridRenewal(task, previous, kept), RatesRenewal(task, dynamics, previous, kept));
    }

    private static Renewal GridRenewal(CalibrationTask task, Calibration previous, int kept)
    {
        foreach (var (i, target) in task.Targets.Index())
        {
            var drift = Drift.OfGrid(previous.State.Grid[i], target, task.Carry(target.Time));
            if (drift > CalibrationPolicy.GridDriftLimit)
                return new(RenewalCause.MarketDrifted, Math.Min(i, kept));
        }
        return new(RenewalCause.None);
    }

    private static Renewal RatesRenewal(CalibrationTask task, Dynamics dynamics, Calibration previous, int kept)
    {
        if (!dynamics.HasRates)
            return new(RenewalCause.None);
        if (dynamics != previous.Dynamics)
            return new(RenewalCause.ParametersChanged);
        var baselines = previous.State.Rates;
        bool Stands(int i) =>
            Drift.OfRates(baselines, task.Targets, i) <= task.Policy.RatesDriftLimit(baselines[i].Correction.Effect.Max());
        var stands = Enumerable.Range(0, baselines.Length).All(Stands);
        return new(stands ? RenewalCause.None : RenewalCause.MarketDrifted, kept);
    }
}

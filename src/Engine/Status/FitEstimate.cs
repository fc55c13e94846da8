using LsvStream.Engine.Planning;

namespace LsvStream.Engine.Status;

/// <summary>The estimate of one quote's vol under the published leverage, by where its error comes from.</summary>
/// <param name="Expiry">The index of its expiry.</param>
/// <param name="Point">Its index in that expiry's target.</param>
/// <param name="MarketVol">The quote.</param>
/// <param name="LocalVolError">How far the local vol misses what it aimed for.</param>
/// <param name="Aim">How far it aimed off the quote.</param>
/// <param name="GridError">What the grids and steps cost.</param>
/// <param name="FloorError">What flooring the leverage costs.</param>
/// <param name="CheckUncertainty">
/// What the particles' noise and bias, and the measurements above, may be out by.
/// </param>
/// <param name="StepUncertainty">What the leverage's steepness may cost a simulation.</param>
/// <param name="Drift">What carrying the rates correction over to this market may cost.</param>
/// <param name="SimulatedMiss">What a simulation found on top of all that.</param>
internal sealed record FitEstimate(
    int Expiry, int Point, double MarketVol, double LocalVolError, double Aim, double GridError, double FloorError,
    double CheckUncertainty, double StepUncertainty, double Drift, double SimulatedMiss = 0)
{
    public double ModelVol => MarketVol + SignedError;

    public double SignedError => Aim + LocalVolError + GridError + FloorError + SimulatedMiss;

    public double Error => Math.Abs(SignedError);

    /// <summary>
    /// The part of the uncertainty that a simulation can remove. Independent parts add in quadrature.
    /// </summary>
    public double Measurable => double.Hypot(CheckUncertainty, StepUncertainty);

    public double Uncertainty => double.Hypot(Measurable, Drift);

    /// <summary>The most that a simulation could find the quote out by.</summary>
    public double Bound => Error + Uncertainty;

    /// <summary>A simulation that is sharper than the other checks, or contradicts them, has the last word.</summary>
    public FitEstimate After(double miss, double standardError)
    {
        var noise = CalibrationPolicy.StandardErrors * standardError;

        // What steepness costs one simulation's steps, it costs another's only roughly.
        var stepping = Math.Min(StepUncertainty, CalibrationPolicy.MeasuredShare * Math.Abs(miss));
        return double.Hypot(noise, stepping) < Measurable || Math.Abs(miss) > Measurable + noise
            ? this with { SimulatedMiss = miss, CheckUncertainty = noise, StepUncertainty = stepping }
            : this;
    }
}

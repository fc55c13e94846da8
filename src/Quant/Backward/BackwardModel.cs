using LsvStream.Domain.Models;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Backward;

/// <summary>What the backward solver needs of a model. One instance may be used from many threads.</summary>
internal sealed class BackwardModel(
    double spot, DiscountCurve domestic, DiscountCurve foreign, Dynamics dynamics, LeverageSurface leverage)
{
    public double Spot => spot;

    public Dynamics Dynamics => dynamics;

    public SlicedLeverage Leverage { get; } = new(leverage, spot);

    public RoughSpread Spread { get; } = new(
        leverage, dynamics.Variance, time => spot * Math.Exp(foreign.LogDiscount(time) - domestic.LogDiscount(time)));

    public static BackwardModel Of(ModelDocument model) =>
        new(model.Spot, model.Domestic.Curve, model.Foreign.Curve, Dynamics.Of(model), model.Leverage);

    /// <summary>ln(F(t) / S₀).</summary>
    public double LogGrowth(double time) => foreign.LogDiscount(time) - domestic.LogDiscount(time);

    public double LogDiscount(double time) => domestic.LogDiscount(time);

    /// <summary>The same spot and curves under a constant vol and deterministic rates.</summary>
    public BackwardModel BlackScholes(double vol) => new(
        spot,
        domestic,
        foreign,
        new(HestonParameters.Constant, null, null, Correlations.None),
        new(LeverageInterpolation.Linear, [new(0, [spot], [vol])]));
}

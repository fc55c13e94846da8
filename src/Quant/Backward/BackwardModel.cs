using LsvStream.Domain.Models;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Backward;

/// <summary>What the backward solver needs of a model. One instance may be used from many threads.</summary>
internal sealed class BackwardModel
{
    private readonly DiscountCurve domestic, foreign;

    public BackwardModel(
        double spot, DiscountCurve domestic, DiscountCurve foreign, Dynamics dynamics, LeverageSurface leverage)
    {
        this.domestic = domestic;
        this.foreign = foreign;
        Spot = spot;
        Dynamics = dynamics;
        Leverage = new(leverage, spot);
        Spread = new(leverage, dynamics.Variance, time => spot * Math.Exp(LogGrowth(time)));
    }

    public double Spot { get; }

    public Dynamics Dynamics { get; private set; }

    public SlicedLeverage Leverage { get; }

    public RoughSpread Spread { get; }

    public static BackwardModel Of(ModelDocument model) =>
        new(model.Spot, model.Domestic.Curve, model.Foreign.Curve, Dynamics.Of(model), model.Leverage);

    /// <summary>ln(F(t) / S₀).</summary>
    public double LogGrowth(double time) => foreign.LogDiscount(time) - domestic.LogDiscount(time);

    public double LogDiscount(double time) => domestic.LogDiscount(time);

    /// <summary>The same spot and curves under a constant vol and deterministic rates.</summary>
    public BackwardModel BlackScholes(double vol) => new(
        Spot,
        domestic,
        foreign,
        new(HestonParameters.Constant, null, null, Correlations.None),
        new(LeverageInterpolation.Linear, [new(0, [Spot], [vol])]));

    /// <summary>With a slightly different variance. The spread stays, so that grids do not move.</summary>
    public BackwardModel WithVariance(HestonParameters variance)
    {
        var copy = (BackwardModel)MemberwiseClone();
        copy.Dynamics = Dynamics with { Variance = variance };
        return copy;
    }
}

using LsvStream.Domain.Models;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Pricing.Risk;

/// <summary>What two models of one moment have in common.</summary>
internal static class ModelDifference
{
    /// <summary>Whether they give every trade the same forwards and discounts.</summary>
    public static bool ShareCurves(ModelDocument one, ModelDocument other) =>
        one.Spot == other.Spot
        && AreSame(one.Domestic.Curve, other.Domestic.Curve)
        && AreSame(one.Foreign.Curve, other.Foreign.Curve)
        && AreSame(one.Clock?.Domestic, other.Clock?.Domestic)
        && AreSame(one.Clock?.Foreign, other.Clock?.Foreign);

    /// <summary>The model time up to which their paths are the same; infinity if they are one model.</summary>
    public static double AgreeUntil(ModelDocument one, ModelDocument other)
    {
        var slices = one.Leverage.Slices;
        var otherSlices = other.Leverage.Slices;
        if (!ShareCurves(one, other) || Dynamics.Of(one) != Dynamics.Of(other) || slices.Length != otherSlices.Length)
            return 0;
        return slices.Zip(otherSlices)
            .Where(both => !AreSame(both.First, both.Second))
            .Select(both => Math.Min(both.First.Time, both.Second.Time))
            .FirstOrDefault(double.PositiveInfinity);
    }

    private static bool AreSame(DiscountCurve? one, DiscountCurve? other) => one is null || other is null
        ? one == other
        : one.Times.SequenceEqual(other.Times) && one.Discounts.SequenceEqual(other.Discounts);

    private static bool AreSame(LeverageSlice one, LeverageSlice other) =>
        one.Time == other.Time && one.Spots.SequenceEqual(other.Spots) && one.Values.SequenceEqual(other.Values);
}

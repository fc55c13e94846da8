using System.Collections.Immutable;

namespace LsvStream.Domain.Models;

/// <summary>
/// Discount factors that start at 1, are log-linear between points, and keep their last forward rate.
/// </summary>
/// <param name="Times">Rising Act/365 years from the valuation date.</param>
/// <param name="Discounts">The discount factor at each time.</param>
public sealed record DiscountCurve(ImmutableArray<double> Times, ImmutableArray<double> Discounts)
{
    /// <summary>The discount factor at <paramref name="time"/> years.</summary>
    public double Discount(double time) => Math.Exp(LogDiscount(time));

    internal double LogDiscount(double time)
    {
        var found = Times.AsSpan().BinarySearch(time);
        if (found >= 0)
            return Math.Log(Discounts[found]);
        var right = Math.Min(~found, Times.Length - 1);
        var leftTime = right == 0 ? 0 : Times[right - 1];
        var leftLog = right == 0 ? 0 : Math.Log(Discounts[right - 1]);
        return leftLog + (Math.Log(Discounts[right]) - leftLog) * (time - leftTime) / (Times[right] - leftTime);
    }
}

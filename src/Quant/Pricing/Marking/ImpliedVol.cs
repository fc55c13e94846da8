using LsvStream.Domain.Clocks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Numerics;

namespace LsvStream.Quant.Pricing.Marking;

/// <summary>The Black vol that gives a vanilla's value, over the time by which the pair's vols are quoted.</summary>
internal static class ImpliedVol
{
    private const double DaysAYear = 365;

    /// <summary>Starts the search, which converges from anywhere.</summary>
    private const double TypicalVol = 0.1;

    /// <summary>Null unless the option is alive, and its time value is larger than the mark's error.</summary>
    public static double? Of(VanillaTrade trade, ValuedUnit unit, ModelDocument model)
    {
        if (unit.Position.Claims is not { Terms: [var term], IsValuedInForeign: false })
            return null;
        var (settlement, payoff, _, _) = term.Claim;
        var intrinsic = term.Weight * settlement.Discount * payoff.At(settlement.Forward);
        var timeValue = unit.Chance.Value.Mean - intrinsic;
        if (!(timeValue > unit.Chance.Value.StandardError))
            return null;
        var forward = Math.Abs(payoff.Payment.Foreign) * settlement.Forward;
        var moneyness = Math.Log(Math.Abs(payoff.Payment.Domestic) / forward);
        var rootYears = Math.Sqrt(Years(trade, model));
        var share = timeValue / (term.Weight * settlement.Discount * forward);
        return Black.ImpliedDeviation(moneyness, share, TypicalVol * rootYears) / rootYears;
    }

    /// <summary>Whole days, unless the pair's vols run to the cut or the option expires today.</summary>
    private static double Years(VanillaTrade trade, ModelDocument model)
    {
        var days = trade.Expiry.DayNumber - model.ValuationDate.DayNumber;
        if (model.Clock is not { } clock || (clock.VolTime == VolTime.Days && days > 0))
            return days / DaysAYear;
        return ((trade.Cut ?? clock.Cut).On(trade.Expiry) - clock.Knots[0].At).TotalDays / DaysAYear;
    }
}

using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Domain.Quotes;
using LsvStream.Quant.Markets;
using LsvStream.Quant.Numerics;
using MathNet.Numerics.RootFinding;

namespace LsvStream.Quant.ShortRates;

/// <summary>A quoted cap on its curve, with only the caplets that have time value in the quote's convention.</summary>
internal sealed record ResolvedCap(Cap Quote, ImmutableArray<ResolvedCaplet> Caplets)
{
    /// <summary>A model vol is sought within this factor of the quote; a Black vol may not exist at all.</summary>
    private const double WidestRatio = 20;

    /// <summary>Where the search looks first, as a factor of the quote.</summary>
    private const double UsualRatio = 1.25;
    private const double VolAccuracy = 1e-10;
    private const int MaxIterations = 200;

    public static ImmutableArray<ResolvedCap> All(CapMarket market)
    {
        var periods = market.Caps.SelectMany(cap => cap.Caplets).Distinct()
            .ToDictionary(period => period, period => ResolvedCaplet.On(market.Curve, period));
        ResolvedCap Resolve(Cap cap) =>
            new(cap, [.. cap.Caplets.Select(period => periods[period]).Where(caplet => HasTimeValue(cap, caplet))]);
        return [.. market.Caps.Select(Resolve)];
    }

    /// <summary>The flat vol, of the quoted type, at which the cap is worth its CIR++ price.</summary>
    public double ModelVol(CirParameters cir)
    {
        var timeValue = 0.0;
        foreach (var caplet in Caplets)
            timeValue += caplet.Price(cir, Quote.Strike) - caplet.Annuity * Math.Max(0, caplet.Forward - Quote.Strike);
        if (!(timeValue > 0))
            return 0;
        double Excess(double trial) => TimeValue(trial) - timeValue;
        bool TryBetween(double low, double high, out double root) =>
            Brent.TryFindRoot(Excess, low * Quote.Vol, high * Quote.Vol, VolAccuracy, MaxIterations, out root);
        return TryBetween(1 / UsualRatio, UsualRatio, out var vol) || TryBetween(0, WidestRatio, out vol)
            ? vol
            : WidestRatio * Quote.Vol;
    }

    /// <summary>Roughly the standard deviation of a normal rate that prices the caplet as the flat vol does.</summary>
    public double NormalDeviation(ResolvedCaplet caplet, double vol)
    {
        var deviation = vol * Math.Sqrt(caplet.Period.Start);
        if (Quote.VolType == CapVolType.Normal)
            return deviation;
        var level = Math.Sqrt((caplet.Forward + Quote.Shift) * (Quote.Strike + Quote.Shift));
        return level * deviation / Math.Sqrt(1 + deviation * deviation / 12);
    }

    private static bool HasTimeValue(Cap cap, ResolvedCaplet caplet) =>
        caplet.Period.Start > 0
        && (cap.VolType == CapVolType.Normal || Math.Min(caplet.Forward, cap.Strike) + cap.Shift > 0);

    private double TimeValue(double vol)
    {
        var sum = 0.0;
        foreach (var caplet in Caplets)
        {
            var deviation = vol * Math.Sqrt(caplet.Period.Start);
            var forward = caplet.Forward + Quote.Shift;
            var strike = Quote.Strike + Quote.Shift;
            sum += caplet.Annuity * (Quote.VolType == CapVolType.Normal
                ? Bachelier(Math.Abs(forward - strike), deviation)
                : forward * Black.TimeValue(Math.Log(strike / forward), deviation));
        }
        return sum;
    }

    private static double Bachelier(double distance, double deviation) =>
        deviation > 0 ? deviation * Black.Pdf(distance / deviation) - distance * Black.Cdf(-distance / deviation) : 0;
}

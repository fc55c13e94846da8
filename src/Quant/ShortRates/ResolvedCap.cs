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

    /// <summary>Newton's error is about the square of its last step, so this share of the vol leaves 1e-10.</summary>
    private const double LastNewtonStep = 1e-5;

    /// <summary>A cap near the money takes two or three. One that takes more is left to Brent's method.</summary>
    private const int NewtonSteps = 5;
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
        var vol = Quote.Vol;
        for (var n = 0; n < NewtonSteps && vol > 0 && vol < WidestRatio * Quote.Vol; n++)
        {
            var trial = At(vol);
            var step = (timeValue - trial.TimeValue) / trial.Vega;
            vol += step;
            if (Math.Abs(step) < LastNewtonStep * vol)
                return vol;
        }
        double Excess(double trial) => At(trial).TimeValue - timeValue;
        return Brent.TryFindRoot(Excess, 0, WidestRatio * Quote.Vol, VolAccuracy, MaxIterations, out vol)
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

    private FlatPrice At(double vol)
    {
        var timeValue = 0.0;
        var vega = 0.0;
        foreach (var caplet in Caplets)
        {
            var rootTime = Math.Sqrt(caplet.Period.Start);
            var forward = caplet.Forward + Quote.Shift;
            var strike = Quote.Strike + Quote.Shift;
            var price = Quote.VolType == CapVolType.Normal
                ? Bachelier(Math.Abs(forward - strike), vol * rootTime)
                : Lognormal(forward, Math.Log(strike / forward), vol * rootTime);
            timeValue += caplet.Annuity * price.TimeValue;
            vega += caplet.Annuity * rootTime * price.Vega;
        }
        return new(timeValue, vega);
    }

    private static FlatPrice Bachelier(double distance, double deviation)
    {
        if (!(deviation > 0))
            return default;
        var density = Black.Pdf(distance / deviation);
        return new(deviation * density - distance * Black.Cdf(-distance / deviation), density);
    }

    private static FlatPrice Lognormal(double forward, double moneyness, double deviation) =>
        new(forward * Black.TimeValue(moneyness, deviation), forward * Black.Vega(moneyness, deviation));

    /// <summary>A time value under a flat vol, and its slope in the vol or the deviation.</summary>
    private readonly record struct FlatPrice(double TimeValue, double Vega);
}

using LsvStream.Domain.Conventions;
using LsvStream.Quant.Markets;

namespace LsvStream.Quant.Curves;

/// <summary>Builds a currency's own curve, one point an instrument, so that each reprices exactly.</summary>
internal static class CurveBootstrap
{
    private const int MaxIterations = 50;

    // No market has a forward rate of 1,000%: it is the mark of quotes that contradict each other.
    private const double MaxForwardRate = 10;

    // Newton's last step in the rate, a ten-millionth of a basis point.
    private const double RateTolerance = 1e-11;

    private static readonly OutlierRule RateOutliers = new(Absolute: 0.003, Relative: 0.1);

    public static LogCurve Build(IEnumerable<RateInstrument> instruments, DateOnly valuation, MarketWarnings warnings)
    {
        var curve = new LogCurve(valuation);
        List<TermPoint> used = [];
        foreach (var instrument in OnePerMaturity(instruments, warnings))
        {
            if (Solve(instrument, curve) is { } logDiscount)
            {
                curve.Add(instrument.Maturity, logDiscount);
                var time = valuation.YearsTo(instrument.Maturity);
                used.Add(new(instrument.Quote, -logDiscount / time));
            }
            else
            {
                warnings.Drop(
                    WarningCode.UnusableQuote, instrument.Quote, "no discount factor fits it and the shorter rates");
            }
        }
        RateOutliers.Flag(used, "zero rate", warnings);
        return curve;
    }

    private static List<RateInstrument> OnePerMaturity(IEnumerable<RateInstrument> instruments, MarketWarnings warnings)
    {
        // A zero rate ends days before the deposit or swap of its tenor: keeping both would spike the forwards.
        static bool AreApart(RateInstrument one, RateInstrument other) =>
            one.Maturity != other.Maturity && one.Quote.Tenor != other.Quote.Tenor;

        List<RateInstrument> kept = [];
        foreach (var next in instruments.OrderBy(instrument => instrument.Maturity.DayNumber))
        {
            if (kept is not [.., var last] || AreApart(last, next))
                kept.Add(next);
            else if (warnings.KeepsSecond(last.Quote, next.Quote, "maturity"))
                kept[^1] = next;
        }
        return kept;
    }

    /// <summary>Newton's method on the forward rate from the curve's last point to the instrument's maturity.</summary>
    private static double? Solve(RateInstrument instrument, LogCurve curve)
    {
        var last = curve.Last;
        var flows = instrument.Flows;
        if (instrument.Maturity <= last)
            return null;
        var lastLog = curve[last];
        var known = 0.0;
        var firstOpen = 0;
        for (; flows[firstOpen].Date <= last; firstOpen++)
            known += flows[firstOpen].Amount * Math.Exp(curve[flows[firstOpen].Date] - lastLog);

        var forward = 0.0;
        for (var iteration = 0; iteration < MaxIterations && Math.Abs(forward) < MaxForwardRate; iteration++)
        {
            var value = known;
            var slope = 0.0;
            foreach (var flow in flows.AsSpan(firstOpen))
            {
                var years = last.YearsTo(flow.Date);
                var present = flow.Amount * Math.Exp(-forward * years);
                value += present;
                slope -= years * present;
            }
            forward -= value / slope;
            if (Math.Abs(value / slope) < RateTolerance)
                return lastLog - forward * last.YearsTo(instrument.Maturity);
        }
        return null;
    }
}

using System.Collections.Immutable;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Quant.Conventions;
using LsvStream.Quant.Curves;

namespace LsvStream.Quant.Markets;

/// <summary>Gives cap quotes their caplets and strikes, and keeps the one nearest the money for each tenor.</summary>
internal sealed class CapResolver(
    LogCurve curve, DateOnly valuation, BusinessCalendar calendar, CurrencyConventions conventions,
    MarketWarnings warnings)
{
    private const int LongCapMonths = 24;
    private const int MonthsInYear = 12;

    private static readonly OutlierRule VolOutliers = new(Absolute: 0, Relative: 0.3);

    /// <summary>The caps in maturity order, up to the first that reaches <paramref name="horizon"/>.</summary>
    public ImmutableArray<Cap> Resolve(IEnumerable<CapQuote> quotes, Tenor horizon)
    {
        var caps = ImmutableArray.CreateBuilder<Cap>();
        List<CapQuote> used = [];
        foreach (var strikes in quotes.GroupBy(quote => quote.Tenor).OrderBy(strikes => strikes.Key.ApproximateYears))
        {
            if (ResolveTenor(strikes.Key, [.. strikes]) is not var (quote, cap))
                continue;
            caps.Add(cap);
            used.Add(quote);
            if (cap.Tenor.ApproximateYears >= horizon.ApproximateYears)
                break;
        }
        foreach (var alike in used.GroupBy(quote => $"{quote.VolType} {quote.Shift}"))
            VolOutliers.Flag([.. alike.Select(quote => new TermPoint(quote, quote.Vol))], "vol", warnings);
        return caps.DrainToImmutable();
    }

    private ChosenCap? ResolveTenor(Tenor tenor, List<CapQuote> quotes)
    {
        var dates = Schedule(tenor);
        if (dates.Count < 2)
        {
            warnings.Drop(
                WarningCode.UnusableQuote, quotes, "it ends within its first period, whose rate is already fixed");
            return null;
        }
        var caplets = ImmutableArray.CreateBuilder<Caplet>(dates.Count - 1);
        var annuity = 0.0;
        var lowestForward = double.MaxValue;
        var first = Math.Exp(curve[dates[0]]);
        var discount = first;
        for (var i = 1; i < dates.Count; i++)
        {
            var accrual = conventions.CapDayCount.Years(dates[i - 1], dates[i]);
            var next = Math.Exp(curve[dates[i]]);
            caplets.Add(new(valuation.YearsTo(dates[i - 1]), valuation.YearsTo(dates[i]), accrual));
            lowestForward = Math.Min(lowestForward, (discount / next - 1) / accrual);
            annuity += accrual * next;
            discount = next;
        }

        // The forward swap rate, equation (5.13) of the paper.
        var atm = (first - discount) / annuity;
        var nearestFirst = quotes
            .OrderBy(quote => Math.Abs((quote.Strike ?? atm) - atm))
            .ThenByDescending(quote => quote.Time)
            .ThenBy(quote => quote.Strike ?? atm);
        foreach (var quote in nearestFirst)
        {
            var strike = quote.Strike ?? atm;
            var shift = quote.VolType == CapVolType.ShiftedBlack ? quote.Shift ?? 0 : 0;
            if (quote.VolType == CapVolType.Normal || Math.Min(strike, lowestForward) + shift > 0)
                return new(quote, new(tenor, quote.VolType, quote.Vol, strike, shift, caplets.MoveToImmutable()));
            warnings.Drop(
                WarningCode.UnusableQuote,
                quote,
                $"a Black vol has no meaning on a negative strike or forward, and the strike is {strike:0.000%} "
                + $"and the lowest forward {lowestForward:0.000%}; quote a normal vol, or a shifted one with a large "
                + "enough shift");
        }
        return null;
    }

    /// <summary>The fixing dates after today's, and the end. As in model time, a period starts when it fixes.</summary>
    private List<DateOnly> Schedule(Tenor tenor)
    {
        var months = (int)Math.Round(MonthsInYear * tenor.ApproximateYears);
        var period = months < LongCapMonths ? conventions.ShortCapMonths : conventions.CapMonths;
        List<DateOnly> dates = [];
        for (var month = period; month < months + period; month += period)
            dates.Add(calendar.AddMonths(valuation, Math.Min(month, months)));
        return dates;
    }

    private sealed record ChosenCap(CapQuote Quote, Cap Cap);
}

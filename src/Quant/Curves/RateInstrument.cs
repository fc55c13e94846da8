using LsvStream.Domain.Conventions;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Quant.Conventions;

namespace LsvStream.Quant.Curves;

/// <summary>A rate quote as dated cash flows, per unit lent, that are worth nothing together.</summary>
internal sealed record RateInstrument(RateQuote Quote, CashFlow[] Flows)
{
    public DateOnly Maturity => Flows[^1].Date;

    public static RateInstrument Of(
        RateQuote quote, DateOnly valuation, BusinessCalendar calendar, CurrencyConventions conventions)
    {
        if (quote is ZeroQuote)
        {
            var maturity = valuation.AddUnadjusted(quote.Tenor);
            var growth = Math.Exp(quote.Rate * valuation.YearsTo(maturity));
            return new(quote, [new(valuation, -1), new(maturity, growth)]);
        }

        // Tom-next is an overnight deposit that starts a day later.
        var isTomNext = quote.Tenor == Tenor.TomNext;
        var tenor = isTomNext ? Tenor.Overnight : quote.Tenor;
        var lag = isTomNext ? 1 : tenor == Tenor.Overnight ? 0 : conventions.SpotLag;
        var start = calendar.Following(calendar.AddBusinessDays(valuation, lag));
        var dayCount = quote is SwapQuote ? conventions.SwapDayCount : conventions.DepositDayCount;
        var months = conventions.SwapMonths;
        var periods = quote is SwapQuote && tenor.Unit == TenorUnit.Month ? (tenor.Count - 1) / months + 1 : 1;

        // A swap's floating leg is worth par at its start. Fixed periods count back from the end: a stub comes first.
        var flows = new CashFlow[periods + 1];
        flows[0] = new(start, -1);
        for (var period = 1; period <= periods; period++)
        {
            var end = calendar.Add(start, new(tenor.Count - (periods - period) * months, tenor.Unit));
            var interest = quote.Rate * dayCount.Years(flows[period - 1].Date, end);
            var principal = period == periods ? 1 : 0;
            flows[period] = new(end, interest + principal);
        }
        return new(quote, flows);
    }
}

internal readonly record struct CashFlow(DateOnly Date, double Amount);

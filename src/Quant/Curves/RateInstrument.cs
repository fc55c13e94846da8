using LsvStream.Domain.Conventions;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Quant.Conventions;

namespace LsvStream.Quant.Curves;

/// <summary>A rate quote as dated cash flows, per unit lent, that are worth nothing together.</summary>
internal sealed record RateInstrument(RateQuote Quote, CashFlow[] Flows)
{
    public DateOnly Maturity => Flows[^1].Date;

    public static RateInstrument Of(RateQuote quote, DateOnly valuation, BusinessCalendar calendar, CurrencyConventions conventions)
    {
        if (quote is ZeroQuote)
        {
            var maturity = valuation.AddUnadjusted(quote.Tenor);
            return new(quote, [new(valuation, -1), new(maturity, Math.Exp(quote.Rate * valuation.YearsTo(maturity)))]);
        }
        var lag = quote.Tenor == Tenor.Overnight ? 0 : conventions.SpotLag;
        var start = calendar.Following(calendar.AddBusinessDays(valuation, lag));
        var dayCount = quote is SwapQuote ? conventions.SwapDayCount : conventions.DepositDayCount;
        var (tenor, months) = (quote.Tenor, conventions.SwapMonths);
        var periods = quote is SwapQuote && tenor.Unit == TenorUnit.Month ? (tenor.Count - 1) / months + 1 : 1;

        // A swap's floating leg is worth par at its start. Fixed periods count back from the end, so a stub comes first.
        var flows = new CashFlow[periods + 1];
        flows[0] = new(start, -1);
        for (var period = 1; period <= periods; period++)
        {
            var end = calendar.Add(start, tenor with { Count = tenor.Count - (periods - period) * months });
            flows[period] = new(end, quote.Rate * dayCount.Years(flows[period - 1].Date, end) + (period == periods ? 1 : 0));
        }
        return new(quote, flows);
    }
}

internal readonly record struct CashFlow(DateOnly Date, double Amount);

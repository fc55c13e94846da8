using LsvStream.Domain.Conventions;
using LsvStream.Domain.Quotes;

namespace LsvStream.Quant.Markets;

/// <summary>Flags quotes that trail the market's latest. They are kept, because an old quote beats none.</summary>
internal static class StaleQuotes
{
    public static void Flag(IEnumerable<Quote> quotes, DateTimeOffset asOf, double limitHours, MarketWarnings warnings)
    {
        var stale = quotes.Where(quote => (asOf - quote.Time).TotalHours > limitHours && OpenHours(quote.Time, asOf) > limitHours).ToList();
        if (stale.Count > 0)
        {
            warnings.Add(
                WarningCode.StaleQuote,
                $"Stale by over {limitHours} hours (the oldest is from {stale.Min(quote => quote.Time).UtcDateTime:s}Z): "
                + $"{MarketWarnings.Names(stale)}.");
        }
    }

    /// <summary>The hours between two times, less the weekends that the market was shut for.</summary>
    private static double OpenHours(DateTimeOffset from, DateTimeOffset to)
    {
        // Day 0 was a Monday, so the quotient numbers the weeks.
        var weekends = FxDay.ValuationDate(to).DayNumber / 7 - FxDay.ValuationDate(from).DayNumber / 7;
        return (to - from).TotalHours - 48 * weekends;
    }
}

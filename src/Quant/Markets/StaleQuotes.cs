using LsvStream.Domain.Conventions;
using LsvStream.Domain.Quotes;

namespace LsvStream.Quant.Markets;

/// <summary>Finds quotes that trail the market's latest. They are kept, because an old quote beats none.</summary>
internal sealed class StaleQuotes(DateTimeOffset asOf, double limitHours)
{
    private const int WeekendHours = 48;

    public bool IsStale(Quote quote)
    {
        var hours = (asOf - quote.Time).TotalHours;
        return hours > limitHours && hours - WeekendHours * (Week(asOf) - Week(quote.Time)) > limitHours;
    }

    public void Flag(IEnumerable<Quote> quotes, MarketWarnings warnings)
    {
        if (quotes.Where(IsStale).ToList() is not { Count: > 0 } stale)
            return;
        var oldest = stale.Min(quote => quote.Time).UtcDateTime;
        warnings.Add(
            WarningCode.StaleQuote,
            $"Stale by over {limitHours} hours of trading (the oldest is from {oldest:s}Z): "
            + $"{MarketWarnings.Names(stale)}.");
    }

    /// <summary>Day 0 was a Monday, so this rises by one over each weekend.</summary>
    private static int Week(DateTimeOffset time) => FxDay.ValuationDate(time).DayNumber / FxDay.DaysInWeek;
}

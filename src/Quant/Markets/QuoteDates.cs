using LsvStream.Domain.Conventions;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Quant.Clocks;
using LsvStream.Quant.Conventions;
using LsvStream.Quant.Curves;

namespace LsvStream.Quant.Markets;

/// <summary>Puts a pair's vol and forward quotes on dates.</summary>
internal sealed class QuoteDates(FxCalendar calendar, DateOnly valuation)
{
    public const int MaxExpiries = 100;

    // A source that dates the last tenor itself may differ from our calendars by a few days.
    private const int LastTenorSlackDays = 7;

    private readonly Dictionary<Deal, OptionDates> options = [];

    public DateOnly Valuation => valuation;

    public DateOnly Spot { get; } = calendar.Spot(valuation);

    /// <summary>Whether an expiry is at or beyond a tenor, by its name or by its date.</summary>
    public bool Reaches(ExpiryQuotes expiry, Tenor? tenor) =>
        tenor is { } from && (expiry.Tenor == from || expiry.Expiry >= Option(valuation, from).Expiry);

    /// <summary>The live expiries up to <paramref name="maxExpiry"/>, in order.</summary>
    public List<ExpiryQuotes> Expiries(
        List<FxVolQuote> quotes, QuoteClock clock, Tenor maxExpiry, MarketWarnings warnings)
    {
        List<ExpiryQuotes> expiries = [];
        List<FxVolQuote> expired = [];
        List<FxVolQuote> tooLong = [];
        var atms = quotes.FindAll(quote => quote.Pillar == Pillar.Atm);
        var datedAtms = atms.FindAll(atm => atm.Expiry is { } expiry && clock.IsLive(expiry));
        var lastExpiry = Option(valuation, maxExpiry).Expiry;
        foreach (var quote in quotes)
        {
            // A wing without a date of its own goes with its tenor's ATM.
            var own = quote.Expiry ?? datedAtms.Find(atm => atm.Tenor == quote.Tenor)?.Expiry;
            var usual = Option(clock.IsExact ? DayQuoted(quote.Tenor, atms, quotes) : valuation, quote.Tenor);
            var date = own ?? usual.Expiry;
            var delivery = own is null && date > valuation ? usual.Delivery : calendar.Spot(date);
            if (!clock.IsLive(date))
                expired.Add(quote);
            else if (date > lastExpiry.AddDays(quote.Tenor == maxExpiry ? LastTenorSlackDays : 0))
                tooLong.Add(quote);
            else if (expiries.FindLast(expiry => expiry.Expiry == date) is { } expiry)
                expiry.Add(quote, warnings);
            else
                expiries.Add(new(date, delivery, [quote]));
        }
        var end = clock.IsExact ? "the cut has come" : $"the expiry is not after the valuation date, {valuation:O}";
        warnings.Drop(WarningCode.ExpiredQuote, expired, end);
        warnings.Drop(WarningCode.BeyondMaxExpiry, tooLong, $"the expiry is beyond maxExpiry, {maxExpiry}");
        expiries.Sort((a, b) => a.Expiry.CompareTo(b.Expiry));
        if (expiries.Count > MaxExpiries)
        {
            List<FxVolQuote> excess = [.. expiries.Skip(MaxExpiries).SelectMany(expiry => expiry.Quotes)];
            warnings.Drop(WarningCode.TooManyQuotes, excess, $"a pair may have {MaxExpiries} expiries at most");
            expiries.RemoveRange(MaxExpiries, expiries.Count - MaxExpiries);
        }
        return expiries;
    }

    /// <summary>The usable forwards, in order and at most one a date.</summary>
    /// <remarks>Points are tied to the spot at which they were quoted, so that a tick of spot moves no curve.</remarks>
    public List<DatedForward> Forwards(
        List<FxForwardQuote> quotes, double spot, double pipSize, MarketWarnings warnings)
    {
        DatedForward Dated(FxForwardQuote quote) => new(
            quote,
            calendar.ForwardDelivery(valuation, quote.Tenor),
            Carry: Math.Log(1 + quote.Points * pipSize / (quote.Spot ?? spot)));

        List<DatedForward> forwards = [];
        foreach (var next in quotes.Select(Dated).OrderBy(forward => forward.Delivery.DayNumber))
        {
            if (next.Quote.Tenor.Unit is TenorUnit.Overnight or TenorUnit.TomNext)
                warnings.Drop(WarningCode.UnusableQuote, next.Quote, "overnight points run up to spot, not from it");
            else if (!double.IsFinite(next.Carry))
                warnings.Drop(WarningCode.UnusableQuote, next.Quote, "the forward is not positive; check pipSize");
            else if (forwards is not [.., var last] || last.Delivery != next.Delivery)
                forwards.Add(next);
            else if (warnings.KeepsSecond(last.Quote, next.Quote, "delivery date"))
                forwards[^1] = next;
        }
        return forwards;
    }

    /// <summary>
    /// The FX day of a tenor's ATM, or else of its latest quote. Counting from it, a vol keeps its expiry over the
    /// close, where it would otherwise gain a day of variance with no new quote.
    /// </summary>
    private static DateOnly DayQuoted(Tenor tenor, List<FxVolQuote> atms, List<FxVolQuote> quotes) =>
        FxDay.ValuationDate(
            atms.Find(atm => atm.Tenor == tenor)?.Time
            ?? quotes.Where(quote => quote.Tenor == tenor).Max(quote => quote.Time));

    private OptionDates Option(DateOnly day, Tenor tenor)
    {
        var deal = new Deal(day, tenor);
        if (!options.TryGetValue(deal, out var dates))
            options[deal] = dates = calendar.Option(day, tenor);
        return dates;
    }

    private sealed record Deal(DateOnly Day, Tenor Tenor);
}

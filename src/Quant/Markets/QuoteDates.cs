using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Quant.Conventions;
using LsvStream.Quant.Curves;

namespace LsvStream.Quant.Markets;

/// <summary>Puts a pair's vol and forward quotes on dates.</summary>
internal sealed class QuoteDates(FxCalendar calendar, DateOnly valuation)
{
    public const int MaxExpiries = 100;

    private readonly Dictionary<Tenor, OptionDates> options = [];

    public DateOnly Valuation => valuation;

    public DateOnly Spot { get; } = calendar.Spot(valuation);

    /// <summary>Whether an expiry is at or beyond a tenor, by its name or by its date.</summary>
    public bool Reaches(ExpiryQuotes expiry, Tenor? tenor) =>
        tenor is { } from && (expiry.Tenor == from || expiry.Expiry >= Option(from).Expiry);

    /// <summary>The live expiries up to <paramref name="maxExpiry"/>, in order.</summary>
    public List<ExpiryQuotes> Expiries(List<FxVolQuote> quotes, Tenor maxExpiry, MarketWarnings warnings)
    {
        List<ExpiryQuotes> expiries = [];
        List<FxVolQuote> expired = [], tooLong = [];
        var datedAtms = quotes.FindAll(quote => quote.Expiry > valuation && quote.Pillar == Pillar.Atm);
        var lastExpiry = Option(maxExpiry).Expiry;
        foreach (var quote in quotes)
        {
            // A wing without a date of its own goes with its tenor's ATM.
            var own = quote.Expiry ?? datedAtms.Find(atm => atm.Tenor == quote.Tenor)?.Expiry;
            var date = own ?? Option(quote.Tenor).Expiry;
            if (date <= valuation)
                expired.Add(quote);
            else if (date > lastExpiry.AddDays(quote.Tenor == maxExpiry ? 7 : 0))
                tooLong.Add(quote);
            else if (expiries.FindLast(expiry => expiry.Expiry == date) is { } expiry)
                expiry.Add(quote, warnings);
            else
                expiries.Add(new(date, own is null ? Option(quote.Tenor).Delivery : calendar.Spot(date), [quote]));
        }
        warnings.Drop(WarningCode.ExpiredQuote, expired, $"the expiry is not after the valuation date, {valuation:O}");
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
    public List<DatedForward> Forwards(List<FxForwardQuote> quotes, double spotInPips, MarketWarnings warnings)
    {
        List<DatedForward> forwards = [];
        var dated = quotes.Select(quote => new DatedForward(quote, calendar.ForwardDelivery(valuation, quote.Tenor)));
        foreach (var next in dated.OrderBy(forward => forward.Delivery.DayNumber))
        {
            if (next.Quote.Tenor == Tenor.Overnight)
                warnings.Drop(WarningCode.UnusableQuote, next.Quote, "overnight points run up to spot, not from it");
            else if (!(spotInPips + next.Quote.Points > 0))
                warnings.Drop(WarningCode.UnusableQuote, next.Quote, "the forward is not positive; check pipSize");
            else if (forwards is not [.., var last] || last.Delivery != next.Delivery)
                forwards.Add(next);
            else if (warnings.KeepsSecond(last.Quote, next.Quote, "delivery date"))
                forwards[^1] = next;
        }
        return forwards;
    }

    private OptionDates Option(Tenor tenor) =>
        options.TryGetValue(tenor, out var dates) ? dates : options[tenor] = calendar.Option(valuation, tenor);
}

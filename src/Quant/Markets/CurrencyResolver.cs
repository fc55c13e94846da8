using LsvStream.Domain.Conventions;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.Quant.Conventions;
using LsvStream.Quant.Conventions.Holidays;
using LsvStream.Quant.Curves;

namespace LsvStream.Quant.Markets;

/// <summary>A currency's own curve, its caps, and what was wrong with its quotes.</summary>
internal sealed record ResolvedCurrency(LogCurve Curve, CapMarket? Caps, MarketWarnings Warnings);

/// <summary>Resolves one currency's quotes, and keeps each result for as long as its inputs stand.</summary>
internal sealed class CurrencyResolver(Currency currency, CurrencySettings settings, Tenor capHorizon)
{
    private readonly BusinessCalendar calendar = BusinessCalendar.Of(currency, settings);
    private CurrencyQuotes lastQuotes = new();
    private DateOnly lastValuation;
    private ResolvedCurrency? last;
    private MarketWarnings capWarnings = new();

    public CurrencyConventions Conventions { get; } = CurrencyConventions.Of(currency, settings);

    public ResolvedCurrency Resolve(CurrencyQuotes quotes, DateOnly valuation)
    {
        var quotesStand = quotes.Rates.SequenceEqual(lastQuotes.Rates) && quotes.Caps.SequenceEqual(lastQuotes.Caps);
        if (last is not null && quotesStand && valuation == lastValuation)
            return last;

        var warnings = new MarketWarnings();
        if (HolidayTable.Of(currency) is null && settings.Holidays is null)
        {
            warnings.Add(
                WarningCode.NoCalendar,
                $"{currency} has no built-in holidays, so only weekends are skipped. "
                + $"Set currencies.{currency}.holidays.");
        }
        var curve = Bootstrap(quotes.Rates, valuation, warnings);
        var caps = last is not null && quotesStand ? last.Caps : ResolveCaps(quotes, valuation, curve);
        warnings.Add(capWarnings);
        lastQuotes = quotes;
        lastValuation = valuation;
        last = new(curve, caps, warnings);
        return last;
    }

    /// <summary>Caps are dated by the currency's own quotes, so that all its pairs see the same ones.</summary>
    private CapMarket? ResolveCaps(CurrencyQuotes quotes, DateOnly valuation, LogCurve curve)
    {
        capWarnings = new();
        if (quotes.Caps.Count == 0)
            return null;
        var ownDate = FxDay.ValuationDate(quotes.All.Max(quote => quote.Time));
        var ownCurve = ownDate == valuation ? curve : Bootstrap(quotes.Rates, ownDate, new());
        if (ownCurve.IsEmpty)
        {
            capWarnings.Drop(
                WarningCode.UnusableQuote, quotes.Caps, $"caps need {currency} rates (deposit, swap or zero)");
            return null;
        }
        var resolver = new CapResolver(ownCurve, ownDate, calendar, Conventions, capWarnings);
        var caps = resolver.Resolve(quotes.Caps, capHorizon);
        return caps.IsEmpty ? null : new(currency, ownCurve.ToDiscountCurve(), caps);
    }

    private LogCurve Bootstrap(List<RateQuote> rates, DateOnly valuation, MarketWarnings warnings)
    {
        var instruments = rates.Select(rate => RateInstrument.Of(rate, valuation, calendar, Conventions));
        return CurveBootstrap.Build(instruments, valuation, warnings);
    }
}

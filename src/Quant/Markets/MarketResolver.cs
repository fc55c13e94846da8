using System.Collections.Immutable;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.Quant.Clocks;
using LsvStream.Quant.Conventions;
using LsvStream.Quant.Curves;
using LsvStream.Quant.Smiles;

namespace LsvStream.Quant.Markets;

/// <summary>Turns a pair's standing quotes into curves, strikes and vols. For one thread at a time.</summary>
/// <remarks>It reuses what has not changed, yet the result depends on the quotes and settings alone.</remarks>
internal sealed class MarketResolver
{
    // A discount factor beyond this, or its inverse, would overflow once a simulation squares it.
    private const double MaxDiscount = 1e100;

    private readonly CurrencyPair pair;
    private readonly ModelSettings settings;
    private readonly PairConventions conventions;
    private readonly FxCalendar calendar;
    private readonly CurrencyResolver domesticResolver;
    private readonly CurrencyResolver foreignResolver;
    private QuoteDates? dates;
    private DayTables? tables;

    public MarketResolver(CurrencyPair pair, ModelSettings settings)
    {
        this.pair = pair;
        this.settings = settings;
        conventions = new(pair, settings.Pair);
        calendar = new(pair, settings);
        Tenor[] horizons = [conventions.MaxExpiry, PairConventions.DefaultMaxExpiry];
        var capHorizon = horizons.MaxBy(tenor => tenor.ApproximateYears);
        domesticResolver = new(pair.Domestic, settings.Domestic, settings.Domestic.CapHorizon ?? capHorizon);
        foreignResolver = new(pair.Foreign, settings.Foreign, settings.Foreign.CapHorizon ?? capHorizon);
    }

    /// <summary>Quotes of other pairs and currencies are ignored.</summary>
    public Result<ResolvedMarket> Resolve(ImmutableArray<Quote> market)
    {
        var quotes = new PairQuotes(pair, market);
        if (quotes.Missing() is { } missing)
            return missing;
        var clock = new QuoteClock(quotes.AsOf, conventions.Cut, conventions.VolTime);
        var spot = quotes.Spot!.Rate;
        var warnings = new MarketWarnings();
        if (dates?.Valuation != clock.Valuation)
            dates = new(calendar, clock.Valuation);

        var domestic = domesticResolver.Resolve(quotes.Domestic, clock.Valuation);
        var foreign = foreignResolver.Resolve(quotes.Foreign, clock.Valuation);
        warnings.Add(domestic.Warnings);
        warnings.Add(foreign.Warnings);
        var forwards = dates.Forwards(quotes.Forwards, spot, conventions.PipSize, warnings);
        if (quotes.MissingRates(!domestic.Curve.IsEmpty, !foreign.Curve.IsEmpty, forwards.Count > 0) is { } rates)
            return warnings.Explain(quotes.Needs($"usable {rates}"));
        var curves = new FxCurves(conventions, domestic.Curve, foreign.Curve, dates.Spot, forwards, warnings);

        var expiries = dates.Expiries(quotes.Vols, clock, conventions.MaxExpiry, warnings);
        var days = TablesFor(clock.Valuation, expiries.LastOrDefault()?.Expiry ?? clock.Valuation);
        var surface = new SurfaceResolver(conventions, clock, dates, curves, warnings);
        var smiles = surface.Resolve(expiries, days.Weighted, spot);
        if (smiles.IsEmpty)
            return warnings.Explain(quotes.Needs("a usable vol (fxVol)"));

        // Every quoted expiry is a point of the curves, even a dropped one, so that no vol can move a discount factor.
        var points = new CurvePoints(clock, calendar, expiries, curves);
        var resolved = new ResolvedMarket(
            pair, quotes.AsOf, clock.Valuation, dates.Spot, spot,
            Domestic: new(pair.Domestic, points.Sample(curves.LogDomestic), domestic.Caps),
            Foreign: new(pair.Foreign, points.Sample(curves.LogForeign), foreign.Caps),
            smiles, ClockWriter.Write(clock, days, smiles, curves), Warnings: []);
        if (!HasUsableCurves(resolved))
        {
            return warnings.Explain(
                Failure.BadInput($"{pair}'s rates and points give discount factors out of all range."));
        }

        CurveCoverage.Flag(pair.Domestic, domestic.Curve, forwards, smiles[^1], warnings);
        CurveCoverage.Flag(pair.Foreign, foreign.Curve, forwards, smiles[^1], warnings);
        CalendarCoverage.Flag(pair.Domestic, settings.Domestic, smiles[^1].Delivery, warnings);
        CalendarCoverage.Flag(pair.Foreign, settings.Foreign, smiles[^1].Delivery, warnings);
        FlagStale(quotes, warnings);
        var touches = new TouchResolver(resolved, calendar, warnings).Resolve(quotes.Touches);
        return resolved with { Touches = touches, Warnings = warnings.ToImmutable() };
    }

    private DayTables TablesFor(DateOnly valuation, DateOnly lastExpiry)
    {
        if (tables?.Valuation != valuation || tables.LastExpiry != lastExpiry)
            tables = new(calendar, conventions.DayWeights, valuation, lastExpiry);
        return tables;
    }

    private void FlagStale(PairQuotes quotes, MarketWarnings warnings)
    {
        void Flag(IEnumerable<Quote> some, double hours) => new StaleQuotes(quotes.AsOf, hours).Flag(some, warnings);

        Flag([quotes.Spot!, .. quotes.Forwards, .. quotes.Vols, .. quotes.Touches], conventions.StaleAfterHours);
        Flag(quotes.Domestic.All, domesticResolver.Conventions.StaleAfterHours);
        Flag(quotes.Foreign.All, foreignResolver.Conventions.StaleAfterHours);
    }

    private static bool HasUsableCurves(ResolvedMarket market)
    {
        DiscountCurve[] curves =
            [market.Domestic.Curve, market.Foreign.Curve, market.Clock.Domestic, market.Clock.Foreign];
        return curves.All(curve => curve.Discounts.All(discount => discount is > 1 / MaxDiscount and < MaxDiscount));
    }
}

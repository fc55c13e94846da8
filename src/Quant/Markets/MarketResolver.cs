using System.Collections.Immutable;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.Quant.Conventions;
using LsvStream.Quant.Curves;
using LsvStream.Quant.Smiles;

namespace LsvStream.Quant.Markets;

/// <summary>Turns a pair's standing quotes into curves, strikes and vols. For one thread at a time.</summary>
/// <remarks>It reuses what has not changed, yet the result depends on the quotes and settings alone, to the last bit.</remarks>
internal sealed class MarketResolver
{
    private readonly CurrencyPair pair;
    private readonly PairConventions conventions;
    private readonly FxCalendar calendar;
    private readonly CurrencyResolver domesticResolver, foreignResolver;
    private QuoteDates? dates;

    public MarketResolver(CurrencyPair pair, ModelSettings settings)
    {
        (this.pair, conventions, calendar) = (pair, new(pair, settings.Pair), new(pair, settings));
        var capHorizon = new[] { conventions.MaxExpiry, PairConventions.DefaultMaxExpiry }.MaxBy(tenor => tenor.ApproximateYears);
        domesticResolver = new(pair.Domestic, settings.Domestic, settings.Domestic.CapHorizon ?? capHorizon);
        foreignResolver = new(pair.Foreign, settings.Foreign, settings.Foreign.CapHorizon ?? capHorizon);
    }

    /// <summary>Quotes of other pairs and currencies are ignored.</summary>
    public Result<ResolvedMarket> Resolve(ImmutableArray<Quote> market)
    {
        var quotes = new PairQuotes(pair, market);
        if (quotes.Missing() is { } missing)
            return missing;
        var (valuation, spot, warnings) = (FxDay.ValuationDate(quotes.AsOf), quotes.Spot!.Rate, new MarketWarnings());
        if (dates?.Valuation != valuation)
            dates = new(calendar, valuation);

        var domestic = domesticResolver.Resolve(quotes.Domestic, valuation);
        var foreign = foreignResolver.Resolve(quotes.Foreign, valuation);
        warnings.Add(domestic.Warnings);
        warnings.Add(foreign.Warnings);
        var forwards = dates.Forwards(quotes.Forwards, spot / conventions.PipSize, warnings);
        if (quotes.MissingRates(!domestic.Curve.IsEmpty, !foreign.Curve.IsEmpty, forwards.Count > 0) is { } rates)
            return warnings.Explain(quotes.Needs($"usable {rates}"));
        var curves = new FxCurves(conventions, domestic.Curve, foreign.Curve, dates.Spot, spot, forwards, warnings);

        var expiries = dates.Expiries(quotes.Vols, conventions.MaxExpiry, warnings);
        var stale = new StaleQuotes(quotes.AsOf, conventions.StaleAfterHours);
        var standing = new SurfaceRepair(pair, Quoted(expiries, dates, curves, stale, warnings), warnings).Run();
        ImmutableArray<Smile> smiles = [.. standing.Select(smile => ToSmile(smile, curves, spot))];
        if (smiles.IsEmpty)
            return warnings.Explain(quotes.Needs("a usable vol (fxVol)"));

        // Every quoted expiry is a point of the curves, even a dropped one, so that no vol can move a discount factor.
        var clock = new ModelClock(valuation, calendar, expiries, curves);
        var (domesticCurve, foreignCurve) = (clock.Sample(curves.LogDomestic), clock.Sample(curves.LogForeign));
        if (!IsUsable(domesticCurve) || !IsUsable(foreignCurve))
            return warnings.Explain(Failure.BadInput($"{pair}'s rates and points give discount factors out of all range."));

        CurveCoverage.Flag(pair.Domestic, domestic.Curve, forwards, smiles[^1], warnings);
        CurveCoverage.Flag(pair.Foreign, foreign.Curve, forwards, smiles[^1], warnings);
        stale.Flag([quotes.Spot, .. quotes.Forwards, .. quotes.Vols], warnings);
        new StaleQuotes(quotes.AsOf, domesticResolver.Conventions.StaleAfterHours).Flag(quotes.Domestic.All, warnings);
        new StaleQuotes(quotes.AsOf, foreignResolver.Conventions.StaleAfterHours).Flag(quotes.Foreign.All, warnings);
        return new ResolvedMarket(
            pair, quotes.AsOf, valuation, dates.Spot, spot,
            new(pair.Domestic, domesticCurve, domestic.Caps), new(pair.Foreign, foreignCurve, foreign.Caps),
            smiles, warnings.ToImmutable());
    }

    private List<QuotedSmile> Quoted(
        List<ExpiryQuotes> expiries, QuoteDates dates, FxCurves curves, StaleQuotes stale, MarketWarnings warnings)
    {
        var wildAtms = VolOutliers.Flag(expiries, warnings);
        List<QuotedSmile> quoted = new(expiries.Count);
        foreach (var expiry in expiries)
        {
            var isSpotDelta = conventions.Delta == DeltaKind.Spot && !dates.Reaches(expiry, conventions.ForwardDeltaFrom);
            var convention = new DeltaConvention(
                dates.Valuation.YearsTo(expiry.Expiry),
                isSpotDelta ? Math.Exp(curves.LogForeign(expiry.Delivery)) : 1,
                conventions.PremiumAdjusted,
                dates.Reaches(expiry, conventions.ForwardAtmFrom) ? AtmKind.Forward : conventions.Atm);
            if (SmileQuotes.Of(expiry.Quotes, conventions.Butterfly, warnings) is not { IsEmpty: false } options)
                continue;
            quoted.Add(new(expiry.Tenor, expiry.Expiry, expiry.Delivery, convention, options)
            {
                IsStale = stale.IsStale(expiry.Quotes[0]),
                HasWildAtm = wildAtms.Contains(expiry.Quotes[0]),
            });
        }
        return quoted;
    }

    private static Smile ToSmile(PricedSmile smile, FxCurves curves, double spot)
    {
        var source = smile.Source;
        var forward = spot * Math.Exp(curves.LogForeign(source.Delivery) - curves.LogDomestic(source.Delivery));
        return new(source.Tenor, source.Expiry, source.Delivery, smile.Time, forward, [.. smile.Points]);
    }

    private static bool IsUsable(DiscountCurve curve) => curve.Discounts.All(discount => discount is > 1e-100 and < 1e100);
}

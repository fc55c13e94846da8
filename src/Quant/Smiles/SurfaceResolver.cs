using System.Collections.Immutable;
using LsvStream.Domain.Clocks;
using LsvStream.Domain.Conventions;
using LsvStream.Quant.Clocks;
using LsvStream.Quant.Conventions;
using LsvStream.Quant.Curves;
using LsvStream.Quant.Markets;

namespace LsvStream.Quant.Smiles;

/// <summary>Turns each expiry's vol quotes into strikes and vols, and keeps those that can stand together.</summary>
internal sealed class SurfaceResolver(
    PairConventions conventions, QuoteClock clock, QuoteDates dates, FxCurves curves, MarketWarnings warnings)
{
    public ImmutableArray<Smile> Resolve(List<ExpiryQuotes> expiries, WeightedTime weighted, double spot)
    {
        double WeightedShare(DateOnly expiry) =>
            weighted.Between(clock.Origin, clock.Cut.On(expiry)) / (clock.VolYears(expiry) * DayCounts.DaysInYear);

        var wildAtms = VolOutliers.Flag(expiries, WeightedShare, warnings);
        var stale = new StaleQuotes(clock.Now, conventions.StaleAfterHours);
        List<QuotedSmile> quoted = new(expiries.Count);
        foreach (var expiry in expiries)
        {
            if (SmileQuotes.Of(expiry.Quotes, conventions.Butterfly, warnings) is not { IsEmpty: false } options)
                continue;
            quoted.Add(new(expiry.Tenor, expiry.Expiry, expiry.Delivery, ConventionOf(expiry), options)
            {
                IsStale = stale.IsStale(expiry.Quotes[0]),
                HasWildAtm = wildAtms.Contains(expiry.Quotes[0]),
            });
        }
        return [.. new SurfaceRepair(conventions.Pair, quoted, warnings).Run().Select(smile => ToSmile(smile, spot))];
    }

    private DeltaConvention ConventionOf(ExpiryQuotes expiry)
    {
        var isSpotDelta = conventions.Delta == DeltaKind.Spot && !dates.Reaches(expiry, conventions.ForwardDeltaFrom);
        return new(
            Time: clock.VolYears(expiry.Expiry),
            Discount: isSpotDelta ? Math.Exp(curves.LogForeign(expiry.Delivery)) : 1,
            conventions.PremiumAdjusted,
            Atm: dates.Reaches(expiry, conventions.ForwardAtmFrom) ? AtmKind.Forward : conventions.Atm);
    }

    private Smile ToSmile(PricedSmile smile, double spot)
    {
        var source = smile.Source;
        var forward = spot * Math.Exp(curves.LogForeign(source.Delivery) - curves.LogDomestic(source.Delivery));
        return new(source.Tenor, source.Expiry, source.Delivery, smile.Time, forward, [.. smile.Points]);
    }
}

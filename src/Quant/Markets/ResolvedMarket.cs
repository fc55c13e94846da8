using System.Collections.Immutable;
using LsvStream.Domain.Clocks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Quant.Markets;

/// <summary>A pair's quotes with every convention applied: only times, strikes and vols remain.</summary>
/// <remarks>Times are model times, in years. Smiles are in time order, at distinct times.</remarks>
internal sealed record ResolvedMarket(
    CurrencyPair Pair,
    DateTimeOffset AsOf,
    DateOnly ValuationDate,
    DateOnly SpotDate,
    double Spot,
    RateMarket Domestic,
    RateMarket Foreign,
    ImmutableArray<Smile> Smiles,
    ModelClock Clock,
    ImmutableArray<ModelWarning> Warnings)
{
    /// <summary>The touches to fit, in time order.</summary>
    public ImmutableArray<ResolvedTouch> Touches { get; init; } = [];
}

/// <summary>One side of a pair.</summary>
/// <param name="Currency">The currency.</param>
/// <param name="Curve">The curve to publish: in model time, with any cross-currency basis.</param>
/// <param name="Caps">The currency's caps, which do not depend on the pair; null when none are quoted.</param>
internal sealed record RateMarket(Currency Currency, DiscountCurve Curve, CapMarket? Caps);

/// <summary>The options of one expiry, in strike order.</summary>
internal sealed record Smile(
    Tenor Tenor, DateOnly Expiry, DateOnly Delivery, double Time, double Forward, ImmutableArray<SmilePoint> Points);

/// <summary>One option. Its moneyness is ln(K/F), and does not move with spot while the vols stand.</summary>
internal readonly record struct SmilePoint(Pillar Pillar, double Moneyness, double Vol);

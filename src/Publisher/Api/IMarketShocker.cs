using LsvStream.Domain.Primitives;

namespace LsvStream.Publisher.Api;

/// <summary>Moves a simulated market. Only the demo registers one; without it the page has no shock control.</summary>
internal interface IMarketShocker
{
    /// <summary>Moves the pair's quotes at once. False when the pair is not simulated.</summary>
    bool Shock(CurrencyPair pair, MarketShock shock);
}

/// <summary>A sudden move of one pair's market, in decimals.</summary>
/// <param name="Spot">The relative move of spot: 0.02 is up 2%.</param>
/// <param name="Vol">Added to the at-the-money vols.</param>
/// <param name="RiskReversal">Added to the 25-delta risk reversals.</param>
/// <param name="Rate">Added to the domestic rates.</param>
internal sealed record MarketShock(double Spot = 0, double Vol = 0, double RiskReversal = 0, double Rate = 0);

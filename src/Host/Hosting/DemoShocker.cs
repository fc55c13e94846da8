using LsvStream.Domain.Primitives;
using LsvStream.Ingest.Simulated;
using LsvStream.Publisher.Api;

namespace LsvStream.Host.Hosting;

/// <summary>
/// Joins the page's shock control to the simulated feed, which are in projects that do not know each other.
/// </summary>
internal sealed class DemoShocker(SimulatedFeed feed) : IMarketShocker
{
    public bool Shock(CurrencyPair pair, MarketShock shock) =>
        feed.Shock(pair, shock.Spot, shock.Vol, shock.RiskReversal, shock.Rate);
}

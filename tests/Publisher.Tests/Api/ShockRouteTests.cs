using System.Net;
using LsvStream.Domain.Primitives;
using LsvStream.Publisher.Api;

namespace LsvStream.Publisher.Tests.Api;

public sealed class ShockRouteTests : IMarketShocker
{
    private readonly List<MarketShock> applied = [];

    [Fact]
    public async Task Only_a_shock_within_its_limits_reaches_the_feed()
    {
        await using var host = await SubscriberHost.StartAsync(shocker: this);
        await host.PostAsync("api/pairs/EURUSD/shock", """{"spot":-0.02,"vol":0.01}""")
            .HasStatusAsync(HttpStatusCode.NoContent);
        await host.PostAsync("api/pairs/EURNOK/shock", "{}").IsProblemAsync(HttpStatusCode.NotFound, "EURNOK");
        string[] mistakes =
            ["""{"spot":2}""", """{"rate":25}""", """{"vol":"NaN"}""", """{"vols":0.01}""", "null", "{"];
        foreach (var mistake in mistakes)
            await host.PostAsync("api/pairs/EURUSD/shock", mistake)
                .IsProblemAsync(HttpStatusCode.BadRequest, "as decimals");
        Assert.Equal([new MarketShock(-0.02, 0.01)], applied);
    }

    bool IMarketShocker.Shock(CurrencyPair pair, MarketShock shock)
    {
        if (pair.ToString() == "EURUSD")
            applied.Add(shock);
        return pair.ToString() == "EURUSD";
    }
}

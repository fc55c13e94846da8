using System.Net;
using System.Text.RegularExpressions;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging;
using LsvStream.Messaging.Rejects;
using LsvStream.Publisher.Api;

namespace LsvStream.Publisher.Tests.Api;

[Collection<SharedPublisher>]
public sealed class ReadRouteTests(ServedPairs fixture)
{
    private readonly SubscriberHost host = fixture.Host;

    [Fact]
    public async Task A_model_is_served_as_published_and_not_again_until_it_changes()
    {
        var model = SubscriberHost.FlatModel("GBPUSD", 1);
        await host.PublishAsync(model);
        using var first = await host.GetAsync("api/pairs/gbpusd/model");
        Assert.Equal(
            ModelJson.Serialize(model),
            await first.Content.ReadAsByteArrayAsync(TestContext.Current.CancellationToken));
        var known = ("If-None-Match", first.Headers.ETag!.Tag);
        await host.GetAsync("api/pairs/GBPUSD/model", known).HasStatusAsync(HttpStatusCode.NotModified);

        await host.PublishAsync(SubscriberHost.FlatModel("GBPUSD", 2));
        Assert.Equal("2", (await host.GetAsync("api/pairs/GBPUSD/model", known).JsonAsync()).Text("sequence"));
    }

    [Fact]
    public async Task A_pair_with_no_model_is_listed_as_waiting_with_the_reason()
    {
        var pair = CurrencyPair.Parse("AUDUSD").Value;
        await host.WriteAsync(Topics.Markets, "AUDUSD", MarketJson.Serialize(new MarketSnapshot(pair, 3, [])));
        await host.WriteAsync(
            Topics.Status, "AUDUSD",
            MarketJson.Serialize(new PairStatus(pair, 1, PairState.Waiting, "No spot.", default)));
        var tables = host.Get<ServedTables>();
        await Eventually.TrueAsync(
            () => tables.Markets.Find("AUDUSD") is not null && tables.Statuses.Find("AUDUSD") is not null, "AUDUSD");

        var pairs = (await host.GetAsync("api/pairs").JsonAsync()).EnumerateArray()
            .ToDictionary(summary => summary.Text("pair"));
        Assert.Equal(("waiting", "No spot."), (pairs["AUDUSD"].Text("status"), pairs["AUDUSD"].Text("failure")));
        Assert.Equal(("ok", "7"), (pairs["EURUSD"].Text("status"), pairs["EURUSD"].Text("sequence")));
        Assert.Equal("3", (await host.GetAsync("api/pairs/AUDUSD/market").JsonAsync()).Text("sequence"));
        await host.GetAsync("api/pairs/AUDUSD/model").IsProblemAsync(HttpStatusCode.NotFound, "AUDUSD has no model");
    }

    [Fact]
    public async Task Marks_are_served_by_pair_and_by_id_until_their_trade_is_removed()
    {
        await host.PublishAsync(SubscriberHost.FlatModel("USDCHF", 1));
        await host.BookAsync("desk/2 b", "USDCHF");
        await host.BookAsync("a", "USDCHF");

        var marks = await host.GetAsync("api/pairs/USDCHF/marks").JsonAsync();
        Assert.Equal(["a", "desk/2 b"], marks.EnumerateArray().Select(mark => mark.Text("tradeId")));
        Assert.Equal("desk/2 b", (await host.GetAsync("api/marks/desk%2F2%20b").JsonAsync()).Text("tradeId"));
        Assert.Equal(0, (await host.GetAsync("api/pairs/NZDUSD/marks").JsonAsync()).GetArrayLength());

        await host.WriteAsync(Topics.Trades, "a", null);
        await Eventually.TrueAsync(() => host.Get<ServedTables>().Marks.Find("a")!.IsTombstone, "the mark to go");
        await host.GetAsync("api/marks/a").IsProblemAsync(HttpStatusCode.NotFound, "'a'");
    }

    [Fact]
    public async Task A_refused_trade_is_listed_with_its_reason()
    {
        await host.WriteAsync(Topics.Trades, "x", """{"id":"x","product":"rainbow"}"""u8.ToArray());
        await Eventually.TrueAsync(() => !host.Get<RecentRejects>().Latest.IsEmpty, "the reject");
        Assert.Contains(
            "'rainbow'", (await host.GetAsync("api/rejects").JsonAsync())[0].Text("reason"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("api/pairs/EUR/model", HttpStatusCode.BadRequest, "'EUR' is not a currency pair")]
    [InlineData("api/pairs/EUR/marks", HttpStatusCode.BadRequest, "'EUR' is not a currency pair")]
    [InlineData("api/models", HttpStatusCode.NotFound, "no route 'GET /api/models'")]
    [InlineData("api/price", HttpStatusCode.NotFound, "no route 'GET /api/price'")]
    public Task A_mistake_is_a_problem_that_names_the_cause(string path, HttpStatusCode status, string cause) =>
        host.GetAsync(path).IsProblemAsync(status, cause);

    [Fact]
    public async Task Until_the_topics_are_read_the_api_says_so_and_does_not_answer_that_there_is_nothing()
    {
        await using var starting = await SubscriberHost.StartWithoutBrokerAsync();
        await starting.GetAsync("api/pairs").IsProblemAsync(HttpStatusCode.ServiceUnavailable, "still reading Kafka");
        Assert.False((await starting.GetAsync("page/state").JsonAsync()).GetProperty("connected").GetBoolean());

        await starting.RestoreBrokerAsync();
        Assert.Equal(0, (await starting.GetAsync("api/pairs").JsonAsync()).GetArrayLength());
    }

    [Fact]
    public Task Outside_the_demo_the_market_cannot_be_shocked() =>
        host.PostAsync("api/pairs/EURUSD/shock", """{"spot":0.01}""")
            .IsProblemAsync(HttpStatusCode.NotFound, "no route");

    [Fact]
    public async Task OpenApi_describes_every_route_by_schemas_that_are_served()
    {
        var document = await host.GetAsync("openapi/v1.json").JsonAsync();
        Assert.Equal(
            [
                "/api/books", "/api/controls", "/api/controls/{id}", "/api/events", "/api/health",
                "/api/marks/{tradeId}", "/api/pairs", "/api/pairs/{pair}/book", "/api/pairs/{pair}/closes",
                "/api/pairs/{pair}/closes/{date}", "/api/pairs/{pair}/closes/{date}/marks",
                "/api/pairs/{pair}/closes/{date}/model", "/api/pairs/{pair}/explain", "/api/pairs/{pair}/market",
                "/api/pairs/{pair}/marks", "/api/pairs/{pair}/model", "/api/pairs/{pair}/risk",
                "/api/pairs/{pair}/trades", "/api/price", "/api/rejects", "/api/risk", "/api/trades",
            ],
            document.GetProperty("paths").EnumerateObject().Select(path => path.Name).Order(StringComparer.Ordinal));
        var references = Regex.Matches(document.ToString(), "\"\\$ref\": ?\"([^#\"][^\"]*)\"")
            .Select(match => match.Groups[1].Value).ToHashSet();
        Assert.Equal(10, references.Count);
        foreach (var reference in references)
            Assert.NotEmpty((await host.GetAsync($"openapi/{reference}").JsonAsync()).Text("title"));
    }
}

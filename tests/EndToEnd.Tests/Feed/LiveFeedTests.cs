using LsvStream.Domain.Markets;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.EndToEnd.Tests.Fixtures;
using LsvStream.EndToEnd.Tests.Service;

namespace LsvStream.EndToEnd.Tests.Feed;

/// <summary>Ingest alone, on quotes whose times are the wall clock's.</summary>
public sealed class LiveFeedTests
{
    private static readonly CurrencyPair Pair = FeedDesk.Pair;

    [Fact]
    public async Task Stored_and_new_stamps_ahead_block_and_roll_nothing_and_junk_keeps_no_market_out()
    {
        await using var kafka = await TestKafka.StartAsync();
        var now = DateTimeOffset.FromUnixTimeSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds());
        async Task<MarketSnapshot> MarketAsync(Func<MarketSnapshot, bool> test) => Read(
            await kafka.Wire.WaitForAsync("markets", "EURUSD", market => test(Read(market))));
        Task<MarketSnapshot> TickAsync(double rate, int second) =>
            SendAsync(new FxSpotQuote(now.AddSeconds(second), Pair, rate));
        async Task<MarketSnapshot> SendAsync(Quote quote)
        {
            await SendInOrderAsync(kafka, quote);
            return await MarketAsync(market => market.Quotes.Concat(market.Held.Select(held => held.Quote))
                .Any(other => other.Time == quote.Time && InstrumentKey.Of(other) == InstrumentKey.Of(quote)));
        }

        // As release 1.0 left it: a spot 8 hours ahead, and a deposit 23.
        var quotes = SmallMarket.Of("EURUSD").Select(quote => quote with { Time = now.AddHours(LeadOf(quote)) });
        var stored = new MarketSnapshot(Pair, Sequence: 1, [.. quotes]);
        await kafka.Wire.SendBytesAsync("markets", "EURUSD", MarketJson.Serialize(stored));
        await kafka.Serve("ingest", "service__maxPairs=3", "feed__openAtWeekends=true").ReadyAsync();
        var healed = await TickAsync(1.101, second: 1);
        Assert.Equal((1.101, now.AddSeconds(1)), (SpotOf(healed), healed.Quotes.Max(quote => quote.Time)));

        var held = await TickAsync(1.11, second: 9 * 3600);
        var restamped = await SendAsync(FeedDesk.Deposit("6M", 0.01, seconds: 0) with { Time = now.AddHours(22) });
        var last = await TickAsync(1.102, second: 2);
        Assert.Equal(1.101, SpotOf(held));
        Assert.Equal(now.AddSeconds(1), restamped.Quotes.Max(quote => quote.Time));
        Assert.Equal((1.102, now.AddSeconds(2)), (SpotOf(last), last.Quotes.Max(quote => quote.Time)));
        Assert.Equal(1.102, last.SpotExtremes.SelectMany(day => day.Highs).Max(high => high.Rate));

        foreach (var junk in new[] { "AAABBB", "CCCDDD", "EEEFFF" })
            await SendInOrderAsync(kafka, new FxSpotQuote(now, CurrencyPair.Parse(junk).Value, 1));
        await kafka.Wire.WaitForAsync("rejects", test: reject => reject.Text("reason")!.Contains("EEEFFF"));
        await kafka.Wire.SendAsync(SmallMarket.Of("GBPUSD"));
        await kafka.Wire.WaitForAsync("markets", "GBPUSD");
        Assert.Equal(1.103, SpotOf(await TickAsync(1.103, second: 3)));
    }

    private static int LeadOf(Quote quote) => quote switch
    {
        FxSpotQuote => 8,
        DepositQuote deposit when deposit.Currency == Pair.Domestic => 23,
        _ => 0,
    };

    private static Task SendInOrderAsync(TestKafka kafka, Quote quote) =>
        kafka.Wire.SendBytesAsync("quotes.fx", "one key", QuoteJson.Serialize(quote));

    private static MarketSnapshot Read(WireMessage market) => MarketJson.ParseSnapshot(market.Bytes).Value;

    private static double SpotOf(MarketSnapshot market) => market.Quotes.OfType<FxSpotQuote>().Single().Rate;
}

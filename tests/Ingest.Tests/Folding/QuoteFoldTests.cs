using System.Text;
using Confluent.Kafka;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.Ingest.Folding;
using LsvStream.Messaging;
using Microsoft.Extensions.Time.Testing;

namespace LsvStream.Ingest.Tests.Folding;

public sealed class QuoteFoldTests
{
    private static readonly DateTimeOffset Now = new(2016, 3, 18, 16, 0, 0, TimeSpan.Zero);

    [Fact]
    public void A_burst_gives_one_snapshot_for_each_pair_that_it_touched()
    {
        var fold = Fold(Spot("EURUSD", 1.1), Spot("USDJPY", 110), Spot("EURGBP", 0.8));
        fold.TakeChanges();

        foreach (var rate in new[] { 0.01, 0.012, 0.013 })
            fold.Apply(Record(Deposit("USD", "3M", rate)));
        var (markets, currencies) = fold.TakeChanges();

        Assert.Equal(["EURUSD", "USDJPY"], markets.Select(change => $"{change.Market.Pair}"));
        Assert.All(markets, change =>
            Assert.Equal(0.013, change.Market.Quotes.OfType<RateQuote>().Single().Rate));
        Assert.Equal("USD", $"{currencies.Single().Currency}");
    }

    [Fact]
    public void Duplicates_and_late_quotes_publish_nothing()
    {
        var fold = Fold(Spot("EURUSD", 1.1), Deposit("USD", "3M", 0.01));
        fold.TakeChanges();

        var again = $"[{Spot("EURUSD", 1.1)},{Deposit("USD", "3M", 0.02, second: -5)}]";
        var count = fold.Apply(Record(again, millisecond: 9)).Value;

        Assert.Equal(new FoldCount(0, 2, 0), count);
        Assert.Empty(fold.TakeChanges().Markets);
    }

    [Fact]
    public void A_spike_that_another_partition_delivers_late_is_recorded_but_does_not_stand()
    {
        var fold = Fold(Spot("EURUSD", 1.1), Spot("EURUSD", 1.12, second: -1));
        var market = fold.TakeChanges().Markets.Single().Market;

        Assert.Equal(1.1, SpotOf(market));
        Assert.Equal([1.12, 1.1], market.SpotExtremes.Single().Highs.Select(point => point.Rate));
    }

    [Theory]
    [InlineData(0, 1.11)]
    [InlineData(1, 1.1)]
    public void Of_equal_times_the_later_in_a_partition_stands_and_between_partitions_the_later_produced(
        int partition, double stands)
    {
        var fold = Fold();
        fold.Apply(Record(Spot("EURUSD", 1.1), millisecond: 20));
        fold.Apply(Record(Spot("EURUSD", 1.11), millisecond: 10, partition));

        Assert.Equal(stands, SpotOf(fold.TakeChanges().Markets.Single().Market));
    }

    public static TheoryData<string, string> Spoilers => new()
    {
        { Spot("EURUSD", -1), "Quote 2" },
        { Spot("EURUSD", 1.1, second: 86_401), "far in the future" },
        { $"{Spot("USDJPY", 110)},{Spot("EURGBP", 0.8)}", "EURGBP would be one pair too many" },
        { $"{Deposit("USD", "1M", 0)},{Deposit("USD", "2M", 0)},{Deposit("USD", "3M", 0)}",
            "USD would have too many instruments" },
        { $"{Deposit("USD", "1M", 0)},{Deposit("EUR", "1M", 0)},{Deposit("JPY", "1M", 0)}",
            "JPY would be one currency too many" },
    };

    [Theory]
    [MemberData(nameof(Spoilers))]
    public void One_refused_quote_keeps_its_whole_array_out(string spoiler, string reason)
    {
        var settings = new LsvSettings { Service = new() { MaxPairs = 2, MaxInstruments = 2 } };
        var fold = new QuoteFold(settings, new FakeTimeProvider(Now), [], []);

        var result = fold.Apply(Record($"[{Spot("EURUSD", 1.1)},{spoiler}]"));

        Assert.Contains(reason, result.Failure?.Message, StringComparison.Ordinal);
        Assert.Equal((0, 0), (fold.PairCount, fold.TakeChanges().Currencies.Count));
    }

    [Fact]
    public void A_restore_completes_a_batch_that_the_former_owner_half_published()
    {
        var fold = Fold(Spot("EURUSD", 1.1), Spot("USDJPY", 110));
        var yenBefore = fold.TakeChanges().Markets[1].Market;
        fold.Apply(Record(Deposit("USD", "3M", 0.01)));
        var euroAfter = fold.TakeChanges().Markets[0].Market;

        var restored = new QuoteFold(new LsvSettings(), new FakeTimeProvider(Now), [], [euroAfter, yenBefore]);

        var yen = restored.TakeChanges().Markets.Single().Market;
        Assert.Equal((yenBefore.Pair, 2), (yen.Pair, yen.Quotes.Length));
    }

    [Fact]
    public void A_snapshot_carries_the_oldest_change_s_time_and_a_traced_quote_s_trace()
    {
        const string trace = "00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01";
        var fold = Fold();
        fold.Apply(Record(Deposit("USD", "3M", 0.01), millisecond: 5) with
        { Headers = new Headers().With("traceparent", trace) });
        fold.Apply(Record(Spot("EURUSD", 1.1), millisecond: 8));

        var context = fold.TakeChanges().Markets.Single().Context;
        Assert.Equal(new MessageContext(trace, null, Now.AddMilliseconds(5)), context);
    }

    [Fact]
    public void Mangled_messages_are_taken_or_refused_and_every_snapshot_can_be_read_back()
    {
        var random = new Random(7);
        var fold = Fold();
        var refused = 0;
        var lines = File.ReadAllLines(TestFiles.Sample("synthetic-paper.jsonl"));
        for (var attempt = 0; attempt < 5000; attempt++)
        {
            var bytes = Encoding.UTF8.GetBytes(random.GetItems(lines, 1)[0]);
            var garbage = random.Next(2) == 0 ? random.Next(256) : random.Next('0', '9' + 1);
            bytes[random.Next(bytes.Length)] = (byte)garbage;
            refused += fold.Apply(Record("") with { Value = bytes, Size = bytes.Length }).IsSuccess ? 0 : 1;
        }

        Assert.InRange(refused, 2500, 4900);
        Assert.All(fold.TakeChanges().Markets, change => Assert.Equal(
            change.Market.Quotes.ToList(), MarketJson.ParseSnapshot(MarketJson.Serialize(change.Market)).Value.Quotes));
    }

    private static QuoteFold Fold(params string[] messages)
    {
        var fold = new QuoteFold(new LsvSettings(), new FakeTimeProvider(Now), [], []);
        Assert.All(messages, message => Assert.True(fold.Apply(Record(message)).IsSuccess));
        return fold;
    }

    private static TopicRecord Record(string json, int millisecond = 0, int partition = 0) =>
        new("lsv.quotes.fx", partition, 0, Now.AddMilliseconds(millisecond), null,
            Encoding.UTF8.GetBytes(json), json.Length, null);

    private static string Spot(string pair, double rate, int second = 0) =>
        $$"""{"type":"fxSpot","time":"{{Now.AddSeconds(second):O}}","pair":"{{pair}}","rate":{{rate}}}""";

    private static string Deposit(string currency, string tenor, double rate, int second = 0) =>
        $$"""
        {"type":"deposit","time":"{{Now.AddSeconds(second):O}}",
         "currency":"{{currency}}","tenor":"{{tenor}}","rate":{{rate}}}
        """;

    private static double SpotOf(MarketSnapshot market) =>
        market.Quotes.OfType<FxSpotQuote>().Single().Rate;
}

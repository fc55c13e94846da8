using System.Text;
using Confluent.Kafka;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Trades;
using LsvStream.Messaging.State;

namespace LsvStream.Messaging.Tests.State;

public sealed class LatestValuesTests
{
    private static readonly DateTimeOffset Noon = new(2026, 1, 5, 12, 0, 0, TimeSpan.Zero);

    private readonly LatestValues<Trade> trades = new(Topics.Trades, 1 << 20);
    private readonly LatestValues<PairStatus> statuses = new(Topics.Status, 1 << 20);

    [Fact]
    public void A_key_in_two_partitions_goes_by_timestamp_whichever_is_read_first()
    {
        trades.Apply(Record("t", null, second: 2, partition: 1));
        trades.Apply(Record("t", TradeOf("t", 5), second: 1, partition: 0));
        Assert.True(trades.Find("t")!.IsTombstone);

        trades.Apply(Record("t", TradeOf("t", 7), second: 3, partition: 0));
        Assert.Equal(7, trades.Find("t")!.Value!.Notional);
    }

    [Theory]
    [InlineData("""{"id":"t"}""", "product")]
    [InlineData(
        """{"id":"u","pair":"EURUSD","product":"noTouch","expiry":"2027-01-05","upper":2,"notional":1}""",
        "must be 'u'")]
    public void An_invalid_value_leaves_the_valid_one_standing(string json, string reason)
    {
        trades.Apply(Record("t", TradeOf("t", 5)));

        Assert.Contains(reason, trades.Apply(Record("t", json)).Failure?.Message, StringComparison.Ordinal);
        Assert.Equal(5, trades.Entries.Single().Value!.Notional);
    }

    [Fact]
    public void The_highest_sequence_stands_with_or_without_headers()
    {
        Assert.Equal(Arrival.Stands, statuses.Apply(Status(5)).Value.Arrival);
        Assert.Equal(Arrival.Duplicate, statuses.Apply(Status(5)).Value.Arrival);
        Assert.Equal(Arrival.Stale, statuses.Apply(Status(4) with { Headers = null }).Value.Arrival);
        Assert.True(statuses.Find("EURUSD") is { Sequence: 5, IsShadowed: true });
        Assert.Equal(Arrival.Stands, statuses.Apply(Status(6) with { Headers = null }).Value.Arrival);
    }

    [Theory]
    [InlineData("us", "as written")]
    [InlineData("them", "")]
    public void Only_our_own_record_is_spared_its_parsing(string writer, string reason)
    {
        statuses.Expect("EURUSD", 5, "us", Instance.Status("as written", 5));
        var record = Status(5);
        record.Headers!.With(RecordHeaders.Writer, writer);

        Assert.Equal(reason, statuses.Apply(record).Value.Entry.Value!.Reason);
    }

    [Fact]
    public void A_tombstone_holds_off_a_late_write_but_not_a_key_that_starts_again()
    {
        statuses.Apply(Status(9) with { Value = null });

        Assert.Equal(Arrival.Stale, statuses.Apply(Status(8, second: 5)).Value.Arrival);
        Assert.Equal(Arrival.Stands, statuses.Apply(Status(1, second: 900)).Value.Arrival);
    }

    [Fact]
    public void Memory_is_bounded_and_removing_keys_makes_room()
    {
        var taken = Enumerable.Range(0, 5000).Count(i => Stands($"{i}"));
        Assert.InRange(taken, 1000, 2000);

        for (var i = 0; i < taken; i++)
            trades.Apply(Record($"{i}", null));
        trades.Prune(Noon.AddHours(1));

        Assert.Empty(trades.Entries);
        Assert.True(Stands("new"));
    }

    [Theory]
    [InlineData("null")]
    [InlineData("""{"pair":"EURUSD","sequence":1,"quotes":[null]}""")]
    [InlineData("""{"pair":"EURUSD","sequence":1,"quotes":[{}]}""")]
    [InlineData("""{"pair":"EURUSD","sequence":1,"quotes":[],"spotExtremes":[null]}""")]
    [InlineData("""{"pair":"EURUSD","sequence":9223372036854775807,"quotes":[]}""")]
    public void A_snapshot_that_could_break_a_restore_is_skipped(string json) =>
        Assert.False(new LatestValues<MarketSnapshot>(Topics.Markets, 1 << 20).Apply(Record("EURUSD", json)).IsSuccess);

    private bool Stands(string id) => trades.Apply(Record(id, TradeOf(id, 1))).Value.Arrival == Arrival.Stands;

    private static string TradeOf(string id, double notional) =>
        $$"""
        {"id":"{{id}}","pair":"EURUSD","product":"noTouch","expiry":"2027-01-05","upper":2,"notional":{{notional}}}
        """;

    private static TopicRecord Status(long sequence, int second = 0) =>
        Record("EURUSD", Encoding.UTF8.GetString(MarketJson.Serialize(Instance.Status("", sequence))), second) with
        {
            Headers = new Headers().With(RecordHeaders.Sequence, sequence),
        };

    private static TopicRecord Record(string key, string? json, int second = 0, int partition = 0) =>
        new("lsv.any", partition, 0, Noon.AddSeconds(second), key, json is null ? null : Encoding.UTF8.GetBytes(json),
            json?.Length ?? 0, null);
}

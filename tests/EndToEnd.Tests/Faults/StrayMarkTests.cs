using System.Text;
using System.Threading.Channels;
using Confluent.Kafka;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Subscribers;
using LsvStream.EndToEnd.Tests.Fixtures;
using LsvStream.EndToEnd.Tests.Service;
using LsvStream.Publisher.Book;
using LsvStream.Publisher.Marking;
using Microsoft.Extensions.DependencyInjection;

namespace LsvStream.EndToEnd.Tests.Faults;

/// <summary>Races between a trade's changes and its marks, each in the order that could leave a wrong mark.</summary>
public sealed class StrayMarkTests
{
    [Fact]
    public async Task A_trade_removed_after_leaving_one_pair_and_before_the_next_marks_it_loses_its_mark()
    {
        await using var kafka = await TestKafka.StartAsync();
        using var turnstile = new Turnstile("held");
        var app = await kafka.HostAsync(
            addServices: services => services.AddSingleton<IPublicationObserver>(turnstile));
        var book = app.Services.GetRequiredService<TradeBook>();
        await MarkOnTwoPairsAsync(kafka.Wire);
        async Task SendAsync(string id, string? trade)
        {
            var former = book.Find(id);
            await kafka.Wire.SendAsync("trades", id, trade);
            await Eventually.TrueAsync(() => book.Find(id) != former, $"the book to take {id}");
        }

        // GBPUSD is held in one turn, so EURUSD's turn comes before its next.
        await SendAsync("held", SmallMarket.NoTouch("held", "GBPUSD"));
        await turnstile.ReachedAsync();
        await SendAsync("held", SmallMarket.NoTouch("held", "EURUSD"));
        await SendAsync("euro", SmallMarket.NoTouch("euro", "GBPUSD"));
        turnstile.Pass();
        await turnstile.ReachedAsync();
        await SendAsync("euro", null);
        turnstile.Open();

        await kafka.Wire.WaitForAsync("marks", "euro", mark => mark.Bytes is null);
    }

    [Fact]
    public async Task A_former_owners_late_mark_of_a_trade_that_is_gone_is_removed()
    {
        await using var kafka = await TestKafka.StartAsync();
        await kafka.HostAsync();
        var (euro, _) = await MarkOnTwoPairsAsync(kafka.Wire);

        await SendLateAsync(kafka.Wire, "gone", euro, sequence: 1);

        await kafka.Wire.WaitForAsync("marks", "gone", mark => mark.Bytes is null);
    }

    [Fact]
    public async Task A_late_mark_from_the_pair_that_a_trade_has_left_is_replaced_with_no_new_model()
    {
        await using var kafka = await TestKafka.StartAsync();
        await kafka.HostAsync();
        var (euro, sterling) = await MarkOnTwoPairsAsync(kafka.Wire);
        var sequence = sterling.Sequence + 5_000_000;

        await SendLateAsync(kafka.Wire, "sterling", euro, sequence);

        var mended = await kafka.Wire.WaitForAsync("marks", "sterling", mark => mark.Sequence > sequence);
        Assert.Equal(sterling.Text("modelId"), mended.Text("modelId"));
        Assert.Equal(sterling.Number("value"), mended.Number("value"));
    }

    private static async Task<(WireMessage Euro, WireMessage Sterling)> MarkOnTwoPairsAsync(WireClient wire)
    {
        await wire.SendAsync([.. SmallMarket.Of("EURUSD").Union(SmallMarket.Of("GBPUSD"))]);
        await wire.SendAsync("trades", "euro", SmallMarket.NoTouch("euro", "EURUSD"));
        await wire.SendAsync("trades", "sterling", SmallMarket.NoTouch("sterling", "GBPUSD"));
        return (await wire.WaitForAsync("marks", "euro"), await wire.WaitForAsync("marks", "sterling"));
    }

    private static Task SendLateAsync(WireClient wire, string id, WireMessage euro, long sequence) => wire.SendAsync(
        "marks", id, Encoding.UTF8.GetString(euro.Bytes!).Replace("\"euro\"", $"\"{id}\"", StringComparison.Ordinal),
        [
            new Header("lsv-sequence", Encoding.UTF8.GetBytes($"{sequence}")),
            new Header("lsv-pair", "EURUSD"u8.ToArray()),
            new Header("lsv-writer", "former"u8.ToArray()),
        ]);

    /// <summary>Holds the marking thread after each mark of one trade.</summary>
    private sealed class Turnstile(string tradeId) : IPublicationObserver, IDisposable
    {
        private readonly Channel<Mark> arrivals = Channel.CreateUnbounded<Mark>();
        private readonly Channel<bool> passes = Channel.CreateUnbounded<bool>();

        public async Task ReachedAsync() => await Eventually.FoundAsync(
            () => arrivals.Reader.TryRead(out var mark) ? mark : null, $"a mark of {tradeId}");

        public void Pass() => passes.Writer.TryWrite(true);

        public void Open() => passes.Writer.TryComplete();

        public void OnMark(Mark mark)
        {
            if (mark.TradeId != tradeId)
                return;
            arrivals.Writer.TryWrite(mark);
            passes.Reader.WaitToReadAsync().AsTask().Wait();
            passes.Reader.TryRead(out _);
        }

        public void OnModel(ModelDocument model)
        {
        }

        public void OnTradeRemoved(TradeRemoved removal)
        {
        }

        public void Dispose() => Open();
    }
}

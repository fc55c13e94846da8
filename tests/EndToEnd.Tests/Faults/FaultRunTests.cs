using System.Collections.Immutable;
using System.Globalization;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.EmbeddedBroker;
using LsvStream.EndToEnd.Tests.Fixtures;
using LsvStream.Messaging;

namespace LsvStream.EndToEnd.Tests.Faults;

/// <summary><c>LSV_TEST_FAULTS</c> sets the number of faults and <c>LSV_TEST_SEED</c> their seed.</summary>
public sealed class FaultRunTests
{
    private const int ShortRun = 6;

    [Fact]
    public async Task After_kills_outages_and_rebalances_every_model_and_mark_holds_the_last_that_was_sent()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs POSIX signals.");
        var (faults, seed) = (Variable("LSV_TEST_FAULTS", ShortRun), Variable("LSV_TEST_SEED", 1));
        var output = TestContext.Current.TestOutputHelper!;
        await using var kafka = TestKafka.StartEmbedded(Chaos.Brokers);
        var (chaos, desk) = (new Chaos(kafka, seed), new Desk(kafka.Wire, seed));
        var markets = new Subscriber(kafka.Wire, "markets", (old, next) => !KeepsUp(QuotesOf(old), QuotesOf(next)));
        var models = new Subscriber(kafka.Wire, "models", (old, next) => AsOf(next) < AsOf(old));
        var marks = new Subscriber(kafka.Wire, "marks", (old, next) => next.Text("pair") == old.Text("pair") && AsOf(next) < AsOf(old));

        using var stop = new CancellationTokenSource();
        var sending = desk.RunAsync(quotesPerTick: faults > ShortRun ? 20 : 1, stop.Token);
        await Eventually.TrueAsync(() => marks.Count > 0, "a first mark");
        for (var fault = 0; fault < faults; fault++)
        {
            output.WriteLine($"{fault + 1}: {await chaos.StrikeAsync(fault)}");
            // Most faults should meet a service that is working, and the rest one that is still recovering.
            if (fault % 5 is 1 or 3)
                continue;
            var struckAt = desk.Now;
            await Eventually.TrueAsync(() => Task.FromResult(marks.Any(mark => AsOf(mark) > struckAt)), () => chaos.Logs);
            output.WriteLine($"   marking again; {models.Count} models and {marks.Count} marks so far");
        }
        await stop.CancelAsync();
        await sending;

        await Eventually.TrueAsync(
            () => Task.FromResult(!Unsettled(desk, markets, models, marks).Any()),
            () => string.Join('\n', Unsettled(desk, markets, models, marks).Append(chaos.Logs)));
        output.WriteLine($"{desk.Sent} quotes; {markets.Dropped + models.Dropped + marks.Dropped} records came late and were dropped");
        Assert.Empty(markets.StepsBack.Concat(models.StepsBack).Concat(marks.StepsBack));
        Assert.All(chaos.Processes, process => Assert.False(process.HasExited, process.Log));
    }

    private static IEnumerable<string> Unsettled(Desk desk, Subscriber markets, Subscriber models, Subscriber marks)
    {
        foreach (var pair in Desk.Pairs.Select(name => CurrencyPair.Parse(name).Value).Append(Desk.Canary))
        {
            var sent = desk.Standing.For(pair);
            if (!markets.Holds($"{pair}", market => market is not null && QuotesOf(market).SequenceEqual(sent)))
                yield return $"the market of {pair}";
            if (pair != Desk.Canary
                && !models.Holds($"{pair}", model => model is not null && InputsOf(model).SequenceEqual(sent)))
                yield return $"the model of {pair}";
        }
        foreach (var (id, pair) in desk.Trades)
        {
            if (!marks.Holds(id, mark =>
                pair is null ? mark is null : models.Holds(pair, model => mark?.Text("modelId") == model?.Text("modelId"))))
                yield return $"the mark of {id} on {pair ?? "no pair"}";
        }
    }

    private static bool KeepsUp(ImmutableArray<Quote> old, ImmutableArray<Quote> next)
    {
        var times = next.ToDictionary(InstrumentKey.Of, quote => quote.Time);
        return old.All(quote => times.GetValueOrDefault(InstrumentKey.Of(quote)) >= quote.Time);
    }

    private static ImmutableArray<Quote> QuotesOf(WireMessage market) => MarketJson.ParseSnapshot(market.Bytes).Value.Quotes;

    private static ImmutableArray<Quote> InputsOf(WireMessage model) => ModelJson.Parse(model.Bytes).Value.Provenance!.Quotes;

    private static DateTimeOffset AsOf(WireMessage message) => message.Json.GetProperty("asOf").GetDateTimeOffset();

    private static int Variable(string name, int otherwise) =>
        int.TryParse(Environment.GetEnvironmentVariable(name), CultureInfo.InvariantCulture, out var value) ? value : otherwise;
}

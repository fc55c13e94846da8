using System.Collections.Immutable;
using System.Globalization;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.EndToEnd.Tests.Fixtures;

namespace LsvStream.EndToEnd.Tests.Faults;

/// <summary><c>LSV_TEST_FAULTS</c> sets the number of faults and <c>LSV_TEST_SEED</c> their seed.</summary>
public sealed class FaultRunTests
{
    private const int ShortRun = 6;

    // The faults between two waits meet a service that is still recovering.
    private const int FaultsPerRecovery = 4;

    [Fact]
    public async Task Through_seeded_faults_nothing_is_lost_no_reader_goes_back_and_every_long_stall_raises_an_alarm()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs POSIX signals.");
        var faults = Variable("LSV_TEST_FAULTS", ShortRun);
        var seed = Variable("LSV_TEST_SEED", 1);
        var output = TestContext.Current.TestOutputHelper!;
        await using var kafka = TestKafka.StartEmbedded(Chaos.Brokers);
        var random = new Random(seed);
        var fleet = new Fleet(kafka, random);
        var chaos = new Chaos(kafka.Embedded!, fleet, random);
        var desk = new Desk(kafka.Wire, seed);
        var stalls = new StallWatch(fleet);
        var followers = new Readers(kafka.Wire);
        kafka.Wire.Follow("marks", stalls.Take);

        using var stop = new CancellationTokenSource();
        var running = Task.WhenAll(desk.RunAsync(stop.Token), stalls.RunAsync(stop.Token));
        try
        {
            for (var fault = 0; fault < faults; fault++)
            {
                if (fault % FaultsPerRecovery == 0)
                    await RecoveryAsync(stalls, desk.Now, fleet);
                output.WriteLine($"{fault + 1}: {await chaos.StrikeAsync(fault)}");
            }
            await RecoveryAsync(stalls, desk.Now, fleet);
        }
        finally
        {
            // The desk must not go on writing to a client that is being closed.
            await stop.CancelAsync();
            await running;
        }

        using var newcomer = new WireClient(kafka.Bootstrap);
        var last = new Readers(newcomer);
        await Eventually.TrueAsync(
            () => Task.FromResult(!Unsettled(desk, last).Any()),
            () => string.Join('\n', Unsettled(desk, last).Append(fleet.Logs)));
        output.WriteLine($"{desk.Sent} quotes, {followers.Models.Count} models and {followers.Marks.Count} marks");
        output.WriteLine($"{stalls.LongStalls.Count} long stalls; the longest {stalls.Longest.TotalSeconds:0} s");
        foreach (var (stall, answers) in stalls.Unalarmed)
            output.WriteLine($"No alarm after {stall}:\n{answers}");
        Assert.Empty(followers.StepsBack);
        Assert.Empty(stalls.Unalarmed);
        Assert.All(fleet.Processes, process => Assert.False(process.HasExited, process.Log));
    }

    private static Task RecoveryAsync(StallWatch stalls, DateTimeOffset struckAt, Fleet fleet) =>
        Eventually.TrueAsync(() => Task.FromResult(stalls.AreAllPast(struckAt)), () => $"marks:\n{fleet.Logs}");

    private static IEnumerable<string> Unsettled(Desk desk, Readers readers)
    {
        foreach (var pair in Desk.Pairs.Select(name => CurrencyPair.Parse(name).Value).Append(Desk.Canary))
        {
            var sent = desk.Standing.For(pair);
            if (!readers.Markets.Holds($"{pair}", market => market is not null && QuotesOf(market).SequenceEqual(sent)))
                yield return $"the market of {pair}";
            if (pair != Desk.Canary
                && !readers.Models.Holds($"{pair}", model => model is not null && InputsOf(model).SequenceEqual(sent)))
                yield return $"the model of {pair}";
        }
        foreach (var (id, pair) in desk.Trades)
        {
            bool IsRight(WireMessage? mark) => pair is null
                ? mark is null
                : readers.Models.Holds(pair, model => mark?.Text("modelId") == model?.Text("modelId"));
            if (!readers.Marks.Holds(id, IsRight))
                yield return $"the mark of {id} on {pair ?? "no pair"}";
        }
    }

    private static bool KeepsUp(ImmutableArray<Quote> old, ImmutableArray<Quote> next)
    {
        var times = next.ToDictionary(InstrumentKey.Of, quote => quote.Time);
        return old.All(quote => times.GetValueOrDefault(InstrumentKey.Of(quote)) >= quote.Time);
    }

    private static ImmutableArray<Quote> QuotesOf(WireMessage market) =>
        MarketJson.ParseSnapshot(market.Bytes).Value.Quotes;

    private static ImmutableArray<Quote> InputsOf(WireMessage model) =>
        ModelJson.Parse(model.Bytes).Value.Provenance!.Quotes;

    private static int Variable(string name, int otherwise) =>
        int.TryParse(Environment.GetEnvironmentVariable(name), CultureInfo.InvariantCulture, out var value)
            ? value
            : otherwise;

    private sealed class Readers(WireClient wire)
    {
        public Subscriber Markets { get; } =
            new(wire, "markets", (old, next) => !KeepsUp(QuotesOf(old), QuotesOf(next)));

        public Subscriber Models { get; } = new(wire, "models", (old, next) => next.AsOf < old.AsOf);

        public Subscriber Marks { get; } =
            new(wire, "marks", (old, next) => next.Text("pair") == old.Text("pair") && next.AsOf < old.AsOf);

        public IEnumerable<string> StepsBack => Markets.StepsBack.Concat(Models.StepsBack).Concat(Marks.StepsBack);
    }
}

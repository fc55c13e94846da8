using System.Collections.Immutable;
using System.Text.Json;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.EndToEnd.Tests.Fixtures;
using LsvStream.Host.Cli;
using Microsoft.AspNetCore.Builder;

namespace LsvStream.EndToEnd.Tests.Feed;

/// <summary>A whole service, a EURUSD feed into it, and the marks that follow from all that was sent.</summary>
internal sealed class FeedDesk(TestKafka kafka) : IAsyncDisposable
{
    /// <summary>A Monday.</summary>
    public static readonly DateTimeOffset Start = new(2025, 2, 10, 0, 0, 0, TimeSpan.Zero);

    public static readonly CurrencyPair Pair = CurrencyPair.Parse("EURUSD").Value;

    private static readonly string[] Tenors = ["1M", "2M", "3M", "6M"];

    private readonly List<string> trades = [];
    private WebApplication? service;
    private CancellationToken stopped;
    private DateTimeOffset reached = Start;
    private int probes;

    public WireClient Wire => kafka.Wire;

    public static async Task<FeedDesk> StartAsync()
    {
        var desk = new FeedDesk(await TestKafka.StartAsync());
        await desk.RestartAsync();
        return desk;
    }

    public static FxSpotQuote Spot(double rate, double seconds) => new(Start.AddSeconds(seconds), Pair, rate);

    public static FxVolQuote Vol(string tenor, double vol, double seconds) =>
        new(Start.AddSeconds(seconds), Pair, Tenor.Parse(tenor).Value, Pillar.Atm, vol);

    public static DepositQuote Deposit(string tenor, double rate, double seconds) =>
        new(Start.AddSeconds(seconds), Pair.Domestic, Tenor.Parse(tenor).Value, rate);

    /// <summary>Everything but spot.</summary>
    public static ImmutableArray<Quote> Market(double seconds, double vol = 0.08) =>
    [
        .. Tenors.Select(tenor => Vol(tenor, vol, seconds)),
        .. Tenors.Select(tenor => Deposit(tenor, 0.04, seconds)),
        .. Tenors.Select(tenor => Deposit(tenor, 0.02, seconds) with { Currency = Pair.Foreign }),
    ];

    /// <summary>The codes of a mark's or a model's warnings.</summary>
    public static List<string> Codes(WireMessage message) =>
        [.. message.Json.GetProperty("warnings").EnumerateArray().Select(each => $"{each.GetProperty("code")}")];

    /// <summary>Stops every role, and starts new ones that know only what Kafka holds.</summary>
    public async Task RestartAsync()
    {
        service?.Lifetime.StopApplication();
        var settings = kafka.Settings with { Pricing = new(Paths: PricingSettings.MinPaths) };
        await Eventually.TrueAsync(() => service is null || stopped.IsCancellationRequested, "the service to stop");
        service = await kafka.HostAsync(host => host with { Settings = settings });
        stopped = service.Lifetime.ApplicationStopped;
    }

    /// <summary>Books a no-touch whose life starts with the feed.</summary>
    public Task BookAsync(string id, string side, double barrier, string expiry = "2025-04-10")
    {
        trades.Add(id);
        return Wire.SendAsync("trades", id, $$"""
            {"id":"{{id}}","pair":"EURUSD","product":"noTouch","expiry":"{{expiry}}","{{side}}":{{barrier}},
             "notional":1e6,"tradeTime":"{{Start:O}}"}
            """);
    }

    /// <summary>Sends one message, whose times are true.</summary>
    public Task SendAsync(params ImmutableArray<Quote> quotes)
    {
        reached = quotes.Select(quote => quote.Time).Append(reached).Max();
        return SendMisstampedAsync(quotes);
    }

    public Task SendMisstampedAsync(params ImmutableArray<Quote> quotes) =>
        Wire.SendBytesAsync("quotes.fx", "EURUSD", QuoteJson.Serialize(quotes));

    /// <summary>Sends a message for each spot, a second apart.</summary>
    public async Task TickAsync(double fromSecond, params double[] rates)
    {
        foreach (var (index, rate) in rates.Index())
            await SendAsync(Spot(rate, fromSecond + index));
    }

    /// <summary>Runs <c>lsv control</c>, and gives its output or its error.</summary>
    public async Task<string> ControlAsync(params string[] arguments)
    {
        using StringWriter output = new();
        var config = Path.GetTempFileName();
        var topics = new { kafka = new { topicPrefix = kafka.Settings.Kafka.TopicPrefix } };
        await File.WriteAllTextAsync(config, JsonSerializer.Serialize(topics));
        await LsvProgram.RunAsync(
            ["control", .. arguments, "--bootstrap", kafka.Bootstrap, "--config", config], output, output);
        File.Delete(config);
        return output.ToString();
    }

    /// <summary>Waits until the trade's latest mark passes the test.</summary>
    public Task<WireMessage> MarkAsync(string id, Func<WireMessage, bool> test) => LatestAsync("marks", id, test);

    public Task<WireMessage> LatestAsync(string topic, string key, Func<WireMessage, bool> test)
    {
        WireMessage? Latest() => Wire.Messages(topic).LastOrDefault(message => message.Key == key);
        return Eventually.FoundAsync(() => Latest() is { } last && test(last) ? last : null, $"{key} on {topic}");
    }

    /// <summary>Moves a rate too long to matter by a hair, and gives the marks on the model that has it.</summary>
    public async Task<Dictionary<string, WireMessage>> SettleAsync()
    {
        var probe = 0.04 + 1e-9 * ++probes;
        await SendAsync(Deposit("2Y", probe, 0) with { Time = reached });
        var model = await LatestAsync("models", "EURUSD", model => model.Json.GetProperty("provenance")
            .GetProperty("quotes").EnumerateArray()
            .Any(quote => quote.TryGetProperty("rate", out var rate) && rate.GetDouble() == probe));
        Dictionary<string, WireMessage> marks = [];
        foreach (var id in trades)
            marks[id] = await MarkAsync(id, mark => mark.Text("modelId") == model.Text("modelId"));
        return marks;
    }

    public ValueTask DisposeAsync() => kafka.DisposeAsync();
}

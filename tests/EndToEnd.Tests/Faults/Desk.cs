using Confluent.Kafka;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.EndToEnd.Tests.Fixtures;
using LsvStream.EndToEnd.Tests.Service;

namespace LsvStream.EndToEnd.Tests.Faults;

/// <summary>Sends seeded quotes, trades and rubbish until told to stop, and remembers what should stand.</summary>
internal sealed class Desk(WireClient wire, int seed)
{
    /// <summary>A pair with no spot. Each quote is of a new instrument, so no later one can hide its loss.</summary>
    public static readonly CurrencyPair Canary = CurrencyPair.Parse("XAAXBB").Value;

    public static readonly string[] Pairs = ["EURUSD", "GBPUSD", "AUDUSD", "EURGBP"];

    private const int MaxCanaries = 900;
    private const int QuotesPerTick = 2;
    private const int TicksPerTrade = 3;
    private const int TicksPerRubbish = 20;

    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(400);

    private readonly Random random = new(seed);
    private readonly Quote[] instruments = [.. Pairs.SelectMany(pair => SmallMarket.Of(pair)).Distinct()];

    public StandingQuotes Standing { get; } = new();

    /// <summary>Each trade's pair; null once it has been removed.</summary>
    public Dictionary<string, string?> Trades { get; } = [];

    /// <summary>The time of the latest quotes.</summary>
    public DateTimeOffset Now { get; private set; }

    public int Sent { get; private set; }

    public async Task RunAsync(CancellationToken stop)
    {
        List<Task> sending = [.. instruments.Select(Send)];
        // These are never moved, so that every pair always has a mark to watch.
        sending.AddRange(Pairs.Select(pair => BookAsync(pair, pair, partition: 0)));
        var trading = Task.CompletedTask;
        for (var tick = 1; !stop.IsCancellationRequested; tick++)
        {
            var time = Now = SmallMarket.Time.AddMilliseconds(tick);
            foreach (var quote in random.GetItems(instruments, QuotesPerTick).Distinct())
                sending.Add(Send(Move(quote, time)));
            // One at a time, because only the order of their records says which amendment is the last.
            if (tick % TicksPerTrade == 0 && trading.IsCompletedSuccessfully)
                trading = Trade($"t{random.Next(12)}");
            if (tick % TicksPerTrade == 0 && tick / TicksPerTrade <= MaxCanaries)
                sending.Add(Send(new FxForwardQuote(time, Canary, new(tick / TicksPerTrade, TenorUnit.Day), 1)));
            if (tick % TicksPerRubbish == 0)
            {
                sending.Add(Send(random.GetItems(instruments, 1)[0]));
                sending.Add(UntilAcknowledgedAsync(() => wire.SendAsync("quotes.fx", "k", null)));
            }
            await Task.Delay(TickInterval, CancellationToken.None);
        }
        await Task.WhenAll([.. sending, trading]);
    }

    /// <summary>No fault lasts the client's five minutes, so a time-out ends the test, which would else hang.</summary>
    private static async Task UntilAcknowledgedAsync(Func<Task> send)
    {
        try
        {
            await send();
        }
        catch (KafkaException error) when (error.Error.Code != ErrorCode.Local_MsgTimedOut)
        {
            await UntilAcknowledgedAsync(send);
        }
    }

    private Quote Move(Quote quote, DateTimeOffset time)
    {
        var scale = 1 + 0.004 * (random.NextDouble() - 0.5);
        return quote switch
        {
            FxSpotQuote spot => spot with { Time = time, Rate = scale * spot.Rate },
            FxVolQuote vol => vol with { Time = time, Vol = scale * vol.Vol },
            _ => (RateQuote)quote with { Time = time, Rate = scale * ((RateQuote)quote).Rate },
        };
    }

    private Task Send(Quote quote)
    {
        Standing.Apply(quote);
        Sent++;
        var topic = quote is FxQuote ? "quotes.fx" : "quotes.deposits";
        var key = $"{random.Next()}";
        return UntilAcknowledgedAsync(() => wire.SendBytesAsync(topic, key, QuoteJson.Serialize(quote)));
    }

    /// <summary>
    /// Books a trade, moves it or removes it, on any partition, as another language's producer might.
    /// </summary>
    private Task Trade(string id) =>
        BookAsync(id, random.Next(4) == 0 ? null : Pairs[random.Next(Pairs.Length)], partition: random.Next(8));

    private Task BookAsync(string id, string? pair, int partition)
    {
        Trades[id] = pair;
        return UntilAcknowledgedAsync(() =>
            wire.SendAsync("trades", id, pair is null ? null : SmallMarket.NoTouch(id, pair), partition: partition));
    }
}

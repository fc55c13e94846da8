using System.Collections.Immutable;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Ingest.Feeding;
using LsvStream.Messaging;
using LsvStream.Messaging.Client;
using Microsoft.Extensions.Hosting;

namespace LsvStream.Ingest.Simulated;

/// <summary>Sends the sample markets and book, then ticks one pair after another for ever.</summary>
internal sealed class SimulatedFeed(KafkaCluster cluster, TopicWriter writer, TimeProvider clock) : BackgroundService
{
    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(400);

    // Quiet instruments are quoted again this often, so that none goes stale.
    private const int TicksBetweenRefreshes = 300;

    private readonly Feeder feeder = new(writer);
    private readonly Random random = new(1);
    private readonly Lock gate = new();
    private readonly SimulatedPair[] pairs = [.. PairShape.Samples.Select(shape => new SimulatedPair(shape))];
    private readonly Dictionary<Currency, double> rateShifts = [];

    /// <summary>Moves a pair at once, by decimals. False when the pair is not simulated.</summary>
    public bool Shock(CurrencyPair pair, double spot, double vol, double riskReversal, double domesticRate)
    {
        var index = Array.FindIndex(pairs, simulated => simulated.Pair == pair);
        if (index < 0)
            return false;
        lock (gate)
        {
            var (moved, now) = (pairs[index] = pairs[index].Move(Math.Log(1 + spot), vol, riskReversal), clock.GetUtcNow());
            var rates = domesticRate == 0 ? [] : MoveRates(pair.Domestic, domesticRate, now);
            _ = feeder.SendAsync([moved.SpotQuote(now), .. moved.Surface(now), .. rates], CancellationToken.None);
        }
        return true;
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await cluster.Connected.WaitAsync(stoppingToken);
        await Task.WhenAll(WholeMarket().Select(message => feeder.SendAsync(message, stoppingToken)));
        var book = SampleBook.On(FxDay.ValuationDate(clock.GetUtcNow()));
        await Task.WhenAll(book.Select(trade => feeder.SendAsync(Topics.Trades, trade, stoppingToken)));
        using var timer = new PeriodicTimer(TickInterval, clock);
        for (var tick = 1L; await timer.WaitForNextTickAsync(stoppingToken); tick++)
        {
            var messages = tick % TicksBetweenRefreshes == 0 ? WholeMarket() : [Tick((int)(tick % pairs.Length))];
            await Task.WhenAll(messages.Select(message => feeder.SendAsync(message, stoppingToken)));
        }
    }

    private List<ImmutableArray<Quote>> WholeMarket()
    {
        lock (gate)
        {
            var now = clock.GetUtcNow();
            var currencies = pairs.SelectMany(pair => new[] { pair.Pair.Foreign, pair.Pair.Domestic }).Distinct().ToList();
            return
            [
                .. currencies.Select(currency => MoveRates(currency, 0, now)),
                .. currencies.Select(currency => SimulatedPair.Caps(currency, 1, now)),
                .. pairs.Select(pair => pair.Surface(now).Add(pair.SpotQuote(now))),
            ];
        }
    }

    /// <summary>Mostly spot, often the whole surface with it, and now and then a curve or the caps.</summary>
    private ImmutableArray<Quote> Tick(int index)
    {
        lock (gate)
        {
            var (pair, now, kind) = (pairs[index], clock.GetUtcNow(), random.NextDouble());
            if (kind > 0.97)
                return SimulatedPair.Caps(pair.Pair.Foreign, 1 + Noise(0.01), now);
            if (kind > 0.92)
                return MoveRates(pair.Pair.Domestic, Noise(0.0001), now);
            // A slight pull towards the shape keeps a demo that runs for days near its trades' strikes.
            var spot = Noise(0.0004) - 0.0005 * pair.LogSpot;
            if (kind > 0.4)
                return [(pairs[index] = pair.Move(spot)).SpotQuote(now)];
            pair = pairs[index] = pair.Move(spot, Noise(0.0003) - 0.002 * pair.Vol, Noise(0.00005) - 0.002 * pair.RiskReversal);
            return pair.Surface(now).Add(pair.SpotQuote(now));
        }
    }

    private ImmutableArray<Quote> MoveRates(Currency currency, double move, DateTimeOffset now) =>
        SimulatedPair.Rates(currency, rateShifts[currency] = Math.Clamp(rateShifts.GetValueOrDefault(currency) + move, -0.02, 0.04), now);

    private double Noise(double size) => size * (2 * random.NextDouble() - 1);
}

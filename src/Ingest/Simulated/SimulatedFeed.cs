using System.Collections.Immutable;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Ingest.Feeding;
using LsvStream.Ingest.Screening;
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

    // The chance that a tick is of caps, of a curve, or of the whole surface. The rest are of spot alone.
    private const double CapChance = 0.03, CurveChance = 0.05, SurfaceChance = 0.4;

    // The largest step of a tick: a share of the cap vols and of spot, and decimals of the others.
    private const double CapStep = 0.01, SpotStep = 4e-4, RateStep = 1e-4, VolStep = 3e-4, SkewStep = 5e-5;

    // A slight pull towards the shape at each tick keeps a demo that runs for days near its trades' strikes.
    private const double SpotPull = 5e-4, VolPull = 2e-3;

    // Shocks leave rates within the ranges that a quote may have.
    private const double MinRateShift = -0.02, MaxRateShift = 0.04;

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
            var now = clock.GetUtcNow();
            var moved = pairs[index].Move(Math.Log(1 + spot), vol, riskReversal);
            pairs[index] = moved;
            var rates = domesticRate == 0 ? [] : MoveRates(pair.Domestic, domesticRate, now);
            ImmutableArray<Quote> shock = [moved.SpotQuote(now), .. moved.Surface(now), .. rates];

            // Ingest holds a jump back until it is quoted again, as a true one would be.
            var repeats = Enumerable.Range(0, Confirmation.Quotes)
                .SelectMany(repeat => shock.Select(quote => quote with { Time = now.AddMicroseconds(repeat) }));
            _ = feeder.SendAsync([.. repeats], CancellationToken.None);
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
            var currencies = pairs.SelectMany(pair => new[] { pair.Pair.Foreign, pair.Pair.Domestic }).ToHashSet();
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
            var pair = pairs[index];
            var now = clock.GetUtcNow();
            var kind = random.NextDouble();
            if (kind > 1 - CapChance)
                return SimulatedPair.Caps(pair.Pair.Foreign, 1 + Noise(CapStep), now);
            if (kind > 1 - CapChance - CurveChance)
                return MoveRates(pair.Pair.Domestic, Noise(RateStep), now);
            var spot = Noise(SpotStep) - SpotPull * pair.LogSpot;
            var isSpotAlone = kind > SurfaceChance;
            var moved = isSpotAlone
                ? pair.Move(spot)
                : pair.Move(spot, Noise(VolStep) - VolPull * pair.Vol, Noise(SkewStep) - VolPull * pair.RiskReversal);
            pairs[index] = moved;
            return isSpotAlone ? [moved.SpotQuote(now)] : moved.Surface(now).Add(moved.SpotQuote(now));
        }
    }

    private ImmutableArray<Quote> MoveRates(Currency currency, double move, DateTimeOffset now)
    {
        rateShifts[currency] = Math.Clamp(rateShifts.GetValueOrDefault(currency) + move, MinRateShift, MaxRateShift);
        return SimulatedPair.Rates(currency, rateShifts[currency], now);
    }

    private double Noise(double size) => size * (2 * random.NextDouble() - 1);
}

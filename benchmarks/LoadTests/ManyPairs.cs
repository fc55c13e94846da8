using System.Collections.Immutable;
using System.Diagnostics;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Ingest.Simulated;

namespace LsvStream.LoadTests;

/// <summary>
/// Up to 210 invented five-year markets with caps in both currencies, so that each takes every stage.
/// </summary>
internal sealed class ManyPairs
{
    private static readonly Currency[] Currencies =
    [
        .. "EUR GBP AUD NZD USD CAD CHF NOK SEK DKK SGD HKD CNH PLN CZK HUF ILS ZAR MXN THB JPY".Split(' ')
            .Select(code => Currency.Parse(code).Value),
    ];

    private readonly Random random = new(1);
    private readonly SimulatedPair[] pairs;
    private DateTimeOffset time = new(2025, 2, 10, 12, 0, 0, TimeSpan.Zero);

    public ManyPairs(int count)
    {
        var names = from second in Currencies.Index()
                    from first in Currencies[..second.Index]
                    select new CurrencyPair(first, second.Item);
        pairs = [.. names.Take(count)
            .Select((pair, i) =>
                new SimulatedPair(PairShape.Samples[i % PairShape.Samples.Length] with { Pair = pair }))];
        Names = [.. pairs.Select(pair => $"{pair.Pair}")];
    }

    public ImmutableArray<string> Names { get; }

    /// <summary>Sends every market, and waits for each pair's first model.</summary>
    public async Task StartAsync(Rig rig)
    {
        foreach (var currency in Currencies)
            await rig.SendAsync([.. SimulatedPair.Rates(currency, 0, time), .. SimulatedPair.Caps(currency, 1, time)]);
        await TickAllAsync(rig);
    }

    /// <summary>Moves every pair, and gives the time until each has a new model.</summary>
    public async Task<TimeSpan> TickAllAsync(Rig rig)
    {
        var start = Stopwatch.GetTimestamp();
        await Task.WhenAll(Enumerable.Range(0, pairs.Length).Select(index => rig.SendAsync(Tick(index))));
        return Stopwatch.GetElapsedTime(start, Names.Max(name => rig.ModelAfter(name, start).Timestamp));
    }

    /// <summary>The pair's spot and whole surface after a small move, later than any quote before.</summary>
    public ImmutableArray<Quote> Tick(int index)
    {
        double Noise(double size) => size * (2 * random.NextDouble() - 1);
        var pair = pairs[index] = pairs[index].Move(Noise(1e-4), Noise(5e-5), Noise(1e-5));
        time = time.AddMilliseconds(1);
        return pair.Surface(time).Add(pair.SpotQuote(time));
    }
}

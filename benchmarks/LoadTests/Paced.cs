using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Files;
using LsvStream.Studies.Timing;
using MathNet.Numerics.Statistics;

namespace LsvStream.LoadTests;

/// <summary>
/// Ticks a market by the clock, whether or not the service keeps up, and times each tick to the first model that has
/// it. One pair ticks everything. Copies of it on other currencies tick their spot and vols.
/// </summary>
internal sealed partial class Paced
{
    // Enough of a model's start to hold its time.
    private const int HeadBytes = 400;
    private const double TailLimit = 3;

    private static readonly string[] Foreign = "EUR GBP AUD NZD CAD CHF NOK SEK DKK SGD".Split(' ');
    private static readonly string[] Domestic = "USD HKD CNH PLN CZK HUF ILS ZAR MXN THB".Split(' ');

    private readonly ConcurrentDictionary<string, ConcurrentQueue<Tick>> waiting = [];
    private readonly ConcurrentBag<double> delays = [];
    private int degraded;

    public static int MaxPairs => Foreign.Length * Domestic.Length;

    public async Task<int> RunAsync(string file, int pairs, int ticksASecond, int seconds)
    {
        var market = InputFiles.Read([file], new FileHints(), TimeProvider.System).Value.Market().Value;
        var names = pairs == 1 ? [market.Pair] : Names(pairs);
        var markets = names.ConvertAll(pair => Copy(market.Quotes, market.Pair, pair));
        var walks = markets.Select((quotes, index) => new MarketWalk(quotes, seed: index + 1)).ToList();
        using var rig = await Rig.StartAsync();
        await Task.WhenAll(markets.Select(quotes => rig.SendAsync(quotes)));
        names.ForEach(pair => rig.ModelAfter($"{pair}", 0));
        rig.Arrived += Take;

        var gap = TimeSpan.FromSeconds(1.0 / (pairs * ticksASecond));
        var started = Stopwatch.GetTimestamp();
        for (var tick = 0; tick < seconds * pairs * ticksASecond; tick++)
        {
            var quotes = walks[tick % pairs].Next().RemoveAll(quote => pairs > 1 && quote is CurrencyQuote);
            var message = QuoteJson.Serialize(quotes);
            if (tick * gap - Stopwatch.GetElapsedTime(started) is { Ticks: > 0 } early)
                await Task.Delay(early);
            var pair = $"{names[tick % pairs]}";
            waiting.GetOrAdd(pair, _ => []).Enqueue(new(quotes.Max(quote => quote.Time), Stopwatch.GetTimestamp()));
            _ = rig.Wire.SendBytesAsync("quotes.fx", pair, message);
        }
        await Eventually.TrueAsync(() => waiting.Values.All(ticks => ticks.IsEmpty), "the last ticks' models");
        return Judge(rig, pairs, TimeSpan.FromSeconds(1.0 / ticksASecond));
    }

    private static List<CurrencyPair> Names(int count) =>
    [
        .. Foreign.SelectMany(_ => Domestic, (foreign, domestic) => CurrencyPair.Parse(foreign + domestic).Value)
            .Take(count),
    ];

    private static ImmutableArray<Quote> Copy(ImmutableArray<Quote> quotes, CurrencyPair from, CurrencyPair to) =>
    [
        .. quotes.Select(quote => quote switch
        {
            CurrencyQuote rate => rate with { Currency = rate.Currency == from.Domestic ? to.Domestic : to.Foreign },
            FxQuote fx => fx with { Pair = to },
            _ => quote,
        }),
    ];

    private void Take(Arrival arrival)
    {
        var head = Encoding.UTF8.GetString(arrival.Model.Bytes!, 0, HeadBytes);
        var asOf = DateTimeOffset.Parse(AsOf().Match(head).Groups[1].Value, CultureInfo.InvariantCulture);
        degraded += arrival.Model.Bytes.AsSpan().IndexOf("\"status\":\"ok\""u8) >= 0 ? 0 : 1;
        var ticks = waiting.GetOrAdd(arrival.Model.Key!, _ => []);
        while (ticks.TryPeek(out var tick) && tick.Time <= asOf)
        {
            delays.Add(Stopwatch.GetElapsedTime(tick.SentAt, arrival.Timestamp).TotalMilliseconds);
            ticks.TryDequeue(out _);
        }
    }

    private int Judge(Rig rig, int pairs, TimeSpan interval)
    {
        var verdict = new Verdict();
        var isKept = pairs == 1
            ? delays.Percentile(99) < TailLimit * delays.Median()
            : delays.Percentile(99) < interval.TotalMilliseconds;
        verdict.Check(
            isKept, $"{delays.Count} ticks, quote to model: mean {delays.Mean():0.0} ms, {Verdict.Spread(delays)}");
        verdict.Check(degraded == 0, $"{degraded} models were degraded");
        Verdict.Note($"peak memory {rig.Service.Usage.PeakBytes / 1e6:0} MB");
        return verdict.ExitCode;
    }

    [GeneratedRegex("\"asOf\":\"([^\"]+)\"")]
    private static partial Regex AsOf();

    private sealed record Tick(DateTimeOffset Time, long SentAt);
}

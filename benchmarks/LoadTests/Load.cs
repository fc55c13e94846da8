using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using LsvStream.Domain.Models;
using LsvStream.Domain.Quotes;
using MathNet.Numerics.Statistics;

namespace LsvStream.LoadTests;

/// <summary>
/// Floods the service, and checks that no pair starves, lag does not grow, no quote is lost and memory stays bounded.
/// </summary>
internal static class Load
{
    private const string Taken = "lsv_quotes_total{outcome=\"taken\"}";

    public static async Task<int> RunAsync(int pairs, int rate, int seconds)
    {
        using var rig = await Rig.StartAsync();
        var market = new ManyPairs(pairs);
        await market.StartAsync(rig);
        var takenBefore = (await rig.Service.MetricsAsync())[Taken];
        var cpuBefore = rig.Service.Usage.Cpu;
        var start = Stopwatch.GetTimestamp();
        ConcurrentQueue<Seen> seen = [];
        rig.Arrived += arrival => seen.Enqueue(Seen.Of(arrival, start));

        var flood = new Flood(market);
        var sending = Task.Factory.StartNew(
            () => flood.Run(rig.Bootstrap, rate, TimeSpan.FromSeconds(seconds)), TaskCreationOptions.LongRunning);
        List<double> backlog = [];
        while (await Task.WhenAny(sending, Task.Delay(500)) != sending)
            backlog.Add((await rig.Service.MetricsAsync())["lsv_consumer_lag{reader=\"quotes\"}"]);
        await sending;
        var sentIn = Stopwatch.GetElapsedTime(start).TotalSeconds;
        var during = seen.ToArray();
        var cpu = rig.Service.Usage.Cpu - cpuBefore;

        var verdict = new Verdict();
        verdict.Check(flood.Sent / sentIn > 0.98 * rate,
            $"sent {flood.Sent:N0} quotes for {pairs} pairs, {flood.Sent / sentIn:N0} a second");
        CheckFairness(verdict, during, pairs, sentIn);
        CheckLag(verdict, during, backlog, sentIn, rate);
        foreach (var (pair, quotes) in flood.Last)
            await Eventually.TrueAsync(() => Holds(rig.Latest(pair)!, quotes), $"the last quotes of {pair}");
        var settledIn = Stopwatch.GetElapsedTime(start).TotalSeconds - sentIn;
        Verdict.Note($"every pair's last model held its last quotes {settledIn:0.0} s after the end");
        var taken = (await rig.Service.MetricsAsync())[Taken] - takenBefore;
        verdict.Check(taken == flood.Sent, $"the service took {taken:N0} quotes");
        var peak = rig.Service.Usage.PeakBytes;
        verdict.Check(
            peak < 1_000_000_000, $"peak memory {peak / 1e6:0} MB, on {cpu.TotalSeconds / sentIn:0.00} cores");
        return verdict.ExitCode;
    }

    /// <summary>A pair starves if it gets under half the mean share of the models.</summary>
    private static void CheckFairness(Verdict verdict, Seen[] models, int pairs, double seconds)
    {
        var byPair = models.GroupBy(model => model.Pair, model => model.Second).Select(times => times.ToList())
            .ToList();
        var fewest = byPair.Min(times => times.Count);
        var most = byPair.Max(times => times.Count);
        var gap = byPair.Max(times => times.Prepend(0).Zip(times.Append(seconds), (from, to) => to - from).Max());
        verdict.Check(
            byPair.Count == pairs && 2 * fewest * pairs >= models.Length,
            $"{models.Length / seconds:0} models a second: {fewest} to {most} for each pair, longest gap {gap:0.00} s");
    }

    private static void CheckLag(Verdict verdict, Seen[] models, List<double> backlog, double seconds, int rate)
    {
        double[] Third(int third) =>
            [.. from model in models where (int)(3 * model.Second / seconds) == third select model.LagMs];
        var first = Third(0);
        var last = Third(2);
        verdict.Check(
            last.Median() < 1.5 * first.Median() + 50,
            $"age of a model's quotes on arrival: first third {Verdict.Spread(first)}; "
            + $"last third {Verdict.Spread(last)}");
        var late = backlog.Skip(2 * backlog.Count / 3).Max();
        verdict.Check(late < rate, $"unread quotes: at most {backlog.Max():N0}, and {late:N0} in the last third");
    }

    private static bool Holds(Arrival arrival, IEnumerable<Quote> quotes) =>
        ModelJson.Parse(arrival.Model.Bytes).Value.Provenance!.Quotes.OfType<FxQuote>().ToHashSet<Quote>()
            .SetEquals(quotes);

    private sealed record Seen(string Pair, double Second, double LagMs)
    {
        public static Seen Of(Arrival arrival, long start) => new(
            arrival.Model.Key!, Stopwatch.GetElapsedTime(start, arrival.Timestamp).TotalSeconds,
            DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() - long.Parse(
                arrival.Model.Header("lsv-quoted-at")!, CultureInfo.InvariantCulture));
    }
}

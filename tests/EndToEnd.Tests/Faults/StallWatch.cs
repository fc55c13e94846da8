using System.Collections.Concurrent;
using System.Diagnostics;
using LsvStream.EndToEnd.Tests.Fixtures;

namespace LsvStream.EndToEnd.Tests.Faults;

/// <summary>Times each pair's stalls as a subscriber sees them, and looks for the alarm of each long one.</summary>
internal sealed class StallWatch(Fleet fleet)
{
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan AskFrom = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    // A lost topic's alarm stands for minutes afterwards, and would excuse any stall.
    private static readonly string[] StallKinds =
        ["brokerDown", "topicMissing", "topicUnreadable", "topicUnwritable", "quotesWaiting", "marksBehind"];

    private readonly ConcurrentDictionary<string, Progress> pairs = [];
    private readonly HashSet<Progress> alarmed = [];

    public HashSet<Progress> LongStalls { get; } = [];

    /// <summary>Each long stall that had no alarm, with what the instances said as it passed the limit.</summary>
    public Dictionary<Progress, string> Unalarmed { get; } = [];

    public TimeSpan Longest { get; private set; }

    /// <summary>Whether every pair has a mark on quotes after that time.</summary>
    public bool AreAllPast(DateTimeOffset time) =>
        pairs.Count == Desk.Pairs.Length && pairs.Values.All(progress => progress.AsOf > time);

    public void Take(WireMessage mark)
    {
        if (mark.Bytes is null || !mark.Json.TryGetProperty("value", out _))
            return;
        var progress = new Progress(mark.Text("pair")!, mark.AsOf, Stopwatch.GetTimestamp());
        if (!(pairs.GetValueOrDefault(progress.Pair)?.AsOf >= progress.AsOf))
            pairs[progress.Pair] = progress;
    }

    public async Task RunAsync(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            await Task.Delay(Interval, CancellationToken.None);
            var stalls = pairs.Values.ToDictionary(last => last, last => Stopwatch.GetElapsedTime(last.At));
            Longest = stalls.Values.Append(Longest).Max();
            var suspect = stalls.Keys.Where(progress => stalls[progress] > AskFrom).ToList();
            var answers = suspect.Count == 0 ? [] : await Task.WhenAll(fleet.Processes.Select(HealthAsync));
            if (answers.Any(IsAlarmed))
                alarmed.UnionWith(suspect);
            LongStalls.UnionWith(stalls.Keys.Where(progress => stalls[progress] > Limit));
            foreach (var stall in LongStalls.Except(alarmed))
                Unalarmed.TryAdd(stall, string.Join('\n', answers));
        }
    }

    private static bool IsAlarmed(string health) =>
        StallKinds.Any(kind => health.Contains($"\"{kind}\"", StringComparison.Ordinal));

    private static async Task<string> HealthAsync(LsvProcess process)
    {
        try
        {
            return (await process.GetAsync("/health").WaitAsync(Patience)).Body;
        }
        catch (Exception error) when (error is HttpRequestException or TimeoutException or InvalidOperationException)
        {
            return "No answer: it is starting, suspended or dead.";
        }
    }

    internal sealed record Progress(string Pair, DateTimeOffset AsOf, long At);
}

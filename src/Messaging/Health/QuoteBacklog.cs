using Confluent.Kafka;
using LsvStream.Domain.Settings;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.Ownership;
using Microsoft.Extensions.Hosting;
using Prometheus;

namespace LsvStream.Messaging.Health;

/// <summary>How long quotes have waited for Ingest, seen from outside it, so that a dead or stuck one shows too.</summary>
/// <remarks>It samples the ends of the quote topics, and forgets a sample when Ingest's offsets have passed it.</remarks>
internal sealed class QuoteBacklog(
    KafkaCluster cluster, LsvSettings settings, AlarmBoard alarms, IMetricFactory metrics, TimeProvider clock)
    : BackgroundService
{
    // Past this many, the wait is overstated until the backlog has been cleared.
    private const int MaxSamples = 600;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(3);

    private readonly List<Sample> unread = [];
    private readonly Gauge gauge =
        metrics.CreateGauge("lsv_quotes_waiting_seconds", "How long the oldest quote has waited for Ingest.");

    /// <summary>Null while Kafka does not give the offsets.</summary>
    public TimeSpan? Wait { get; private set; }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await cluster.Connected.WaitAsync(stoppingToken);
        while (true)
        {
            await Task.Delay(Interval, clock, stoppingToken);
            Wait = await MeasureAsync().WaitAsync(stoppingToken);
            gauge.Set(Wait?.TotalSeconds ?? double.NaN);
            if (Wait is not { } wait)
                continue;
            var isLate = wait.TotalSeconds > settings.Service.StallSeconds;
            var message = $"Quotes have waited {wait.TotalSeconds:0} s for Ingest, so every pair may be out of date.";
            alarms.Set(AlarmKind.QuotesWaiting, "", isLate ? message : null);
        }
    }

    private async Task<TimeSpan?> MeasureAsync()
    {
        var ends = await TopicEnds.AskAsync(cluster, Topics.Quotes);
        var sample = new Sample(clock.GetTimestamp(), ends);
        if (await CommittedAsync() is not { } committed)
            return null;
        unread.RemoveAll(old => old.Ends.Lives.Any(topic => ends.Lives[topic.Key] != topic.Value));
        if (unread.Count == MaxSamples)
            unread.RemoveAt(MaxSamples - 1);
        unread.Add(sample);
        unread.RemoveAll(old =>
            old.Ends.Offsets.All(end => committed.GetValueOrDefault(end.TopicPartition) >= end.Offset));
        if (unread.Count > 0)
            return clock.GetElapsedTime(unread[0].TakenAt);
        return ends.Unanswered.Count == 0 ? TimeSpan.Zero : null;
    }

    private async Task<Dictionary<TopicPartition, long>?> CommittedAsync()
    {
        var group = cluster.NameOfGroup(IngestGroup.Of(settings.Service));
        List<TopicPartition> partitions = [.. Topics.Quotes.Where(cluster.Has).SelectMany(cluster.PartitionsOf)];
        if (partitions.Count == 0)
            return null;
        try
        {
            var answers = await cluster.Admin.ListConsumerGroupOffsetsAsync(
                [new(group, partitions)], new() { RequestTimeout = Timeout });
            return answers.Single().Partitions.ToDictionary(at => at.TopicPartition, at => Math.Max(0, at.Offset));
        }
        catch (KafkaException)
        {
            return null;
        }
    }

    private sealed record Sample(long TakenAt, TopicEnds Ends);
}

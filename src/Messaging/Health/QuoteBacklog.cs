using Confluent.Kafka;
using LsvStream.Domain.Settings;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.Ownership;
using LsvStream.Messaging.Running;
using Microsoft.Extensions.Hosting;
using Prometheus;

namespace LsvStream.Messaging.Health;

/// <summary>
/// How long quotes have waited for Ingest, seen from outside it, so that a dead or stuck one shows too.
/// </summary>
/// <remarks>
/// It samples the ends of the quote topics, and forgets a sample when Ingest's offsets have passed it.
/// </remarks>
internal sealed class QuoteBacklog(
    KafkaCluster cluster, LsvSettings settings, AlarmBoard alarms, IMetricFactory metrics, TimeProvider clock)
    : BackgroundService
{
    // Twenty minutes of them. Past that, the newest gives way, and the oldest still shows the wait.
    private const int MaxSamples = 600;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(3);

    private readonly List<Sample> unread = [];
    private readonly Gauge gauge =
        metrics.CreateGauge("lsv_quotes_waiting_seconds", "How long the oldest quote has waited for Ingest.");
    private Error? fatalError;

    /// <summary>Null while Kafka does not give the offsets.</summary>
    public TimeSpan? Wait { get; private set; }

    public TimeSpan LastKnownWait { get; private set; }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => Threads.Run("quote backlog", () =>
    {
        cluster.Connected.Wait(stoppingToken);
        // The admin client can crash on a group's offsets when its coordinator has moved, so a consumer asks for them.
        var hooks = new ConsumerHooks("backlog", OnFatal: error => fatalError = error);
        using var consumer = cluster.NewReader(hooks, IngestGroup.Of(settings.Service));
        while (!stoppingToken.WaitHandle.WaitOne(Interval))
        {
            var ends = TopicEnds.AskAsync(cluster, Topics.Quotes).WaitAsync(stoppingToken).GetAwaiter().GetResult();
            var sample = new Sample(clock.GetTimestamp(), ends);
            Keep(sample);
            Report(Committed(consumer) is { } committed ? Measure(sample, committed) : null);
            if (fatalError is not null)
                throw new KafkaException(fatalError);
        }
    });

    private void Report(TimeSpan? measured)
    {
        Wait = measured;
        gauge.Set(measured?.TotalSeconds ?? double.NaN);
        if (measured is not { } wait)
            return;
        LastKnownWait = wait;
        var message = $"Quotes have waited {wait.TotalSeconds:0} s for Ingest, so every pair may be out of date.";
        alarms.Set(AlarmKind.QuotesWaiting, "", wait.TotalSeconds > settings.Service.StallSeconds ? message : null);
    }

    /// <summary>Also while the offsets are not given, so that a wait which began then is counted in full.</summary>
    private void Keep(Sample sample)
    {
        unread.RemoveAll(old => old.Ends.Lives.Any(topic => sample.Ends.Lives[topic.Key] != topic.Value));
        if (unread.Count == MaxSamples)
            unread.RemoveAt(MaxSamples - 1);
        unread.Add(sample);
    }

    private TimeSpan? Measure(Sample sample, Dictionary<TopicPartition, long> committed)
    {
        unread.RemoveAll(old =>
            old.Ends.Offsets.All(end => committed.GetValueOrDefault(end.TopicPartition) >= end.Offset));
        if (unread.Count > 0)
            return clock.GetElapsedTime(unread[0].TakenAt);
        return sample.Ends.Unanswered.Count == 0 ? TimeSpan.Zero : null;
    }

    private Dictionary<TopicPartition, long>? Committed(IConsumer<Payload, Payload> consumer)
    {
        try
        {
            // It has no records to give, but a poll serves its log, its statistics and its requests for a token.
            consumer.Consume(TimeSpan.Zero);
            return consumer.Committed(Topics.Quotes.SelectMany(cluster.PartitionsOf), Timeout)
                .ToDictionary(at => at.TopicPartition, at => Math.Max(0, at.Offset));
        }
        catch (KafkaException)
        {
            return null;
        }
    }

    private sealed record Sample(long TakenAt, TopicEnds Ends);
}

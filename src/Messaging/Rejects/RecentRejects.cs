using System.Collections.Immutable;
using Confluent.Kafka;
using LsvStream.Domain.Markets;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.Running;
using Microsoft.Extensions.Hosting;

namespace LsvStream.Messaging.Rejects;

/// <summary>Follows the end of the rejects topic.</summary>
internal sealed class RecentRejects(KafkaCluster cluster) : BackgroundService
{
    private const int Kept = 50;

    /// <summary>Raised on the reading thread.</summary>
    public event Action<Reject>? Added;

    /// <summary>Newest first.</summary>
    public ImmutableArray<Reject> Latest { get; private set; } = [];

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => Threads.Run("read rejects", () =>
    {
        cluster.Connected.Wait(stoppingToken);
        var ends = TopicEnds.FindAsync(cluster, [Topics.Rejects], stoppingToken).GetAwaiter().GetResult();
        var start = ends.Offsets.Select(end =>
            new TopicPartitionOffset(end.TopicPartition, Math.Max(0, end.Offset - Kept)));
        using var reader = new TopicReader(cluster, [Topics.Rejects], start);
        while (!stoppingToken.IsCancellationRequested)
        {
            if (reader.Read(TopicReader.PollInterval) is not { } record
                || MarketJson.ParseReject(record.Value) is not { IsSuccess: true } reject)
                continue;
            Latest = [reject.Value, .. Latest.Take(Kept - 1)];
            Added?.Invoke(reject.Value);
        }
    });
}

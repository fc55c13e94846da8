using System.Collections.Immutable;
using LsvStream.Messaging.Client;

namespace LsvStream.Messaging.Health;

/// <summary>Gathers what the watches have found. Only a publisher has the last two.</summary>
internal sealed class ServiceHealth(
    KafkaCluster cluster, AlarmBoard alarms, AccessWatch access, MarkTrail? trail = null, QuoteBacklog? backlog = null)
{
    public HealthReport Report()
    {
        var absent = Topics.All.Where(
            topic => topic.IsOptional && cluster.Connected.IsCompleted && !cluster.Has(topic));
        return new(
            alarms.Standing,
            access.Access,
            FeaturesOff: [.. absent.Select(topic => topic.OptionalFeature!)],
            MarksBehindSeconds: (trail?.Behind ?? []).ToImmutableSortedDictionary(
                pair => $"{pair.Key}", pair => SecondsOf(pair.Value), StringComparer.Ordinal),
            QuotesWaitingSeconds: backlog?.Wait is { } wait ? SecondsOf(wait) : null);
    }

    private static double SecondsOf(TimeSpan time) =>
        Math.Round(time.TotalMilliseconds) / TimeSpan.MillisecondsPerSecond;
}

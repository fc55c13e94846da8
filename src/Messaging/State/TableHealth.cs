using LsvStream.Domain.Primitives;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.Health;
using LsvStream.Messaging.Running;
using Microsoft.Extensions.Logging;
using Prometheus;

namespace LsvStream.Messaging.State;

/// <summary>What a table tells operators. Only its reading thread calls.</summary>
internal sealed partial class TableHealth(
    Topic topic, KafkaCluster cluster, AlarmBoard alarms, IMetricFactory metrics, TimeProvider clock)
{
    private const int MaxLoggedLength = 300;

    private readonly string name = cluster.NameOf(topic);
    private readonly Gauge.Child lag = LagGauge.For(topic.Suffix, metrics);
    private readonly Throttle skips = new(TimeSpan.FromSeconds(1), clock);

    public void NoteSkipped(TopicRecord record, Failure failure)
    {
        if (!skips.Admit())
            return;
        var reason = UserText.Quote(failure.Message, MaxLoggedLength);
        LogSkipped(cluster.Logger, record.Topic, record.Partition, record.Offset, reason);
    }

    /// <summary>The alarm stands until a restart, since only that reads the skipped values again.</summary>
    public void NoteFull() => alarms.Set(
        AlarmKind.TableFull, name,
        $"Values of {name} were skipped, since they need more memory than service.maxTopicMegabytes allows.");

    public void Report(long waiting, int lostValues)
    {
        lag.Set(waiting);
        var message = $"{name} has lost {lostValues} values that are held only in memory until they are written again.";
        alarms.Set(AlarmKind.StateInMemoryOnly, name, lostValues > 0 ? message : null);
    }

    [LoggerMessage(LogLevel.Warning, "Skipped {Topic}[{Partition}] offset {Offset}: {Reason}")]
    private static partial void LogSkipped(ILogger logger, string topic, int partition, long offset, string reason);
}

using System.Text;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.Running;
using Microsoft.Extensions.Logging;
using Prometheus;

namespace LsvStream.Messaging.Rejects;

/// <summary>Sends a refused message to the rejects topic with its reason.</summary>
internal sealed partial class RejectWriter
{
    private const int MaxReasonLength = 1000;
    private const int MaxLoggedLength = 300;

    private readonly TopicWriter writer;
    private readonly TimeProvider clock;
    private readonly ILogger logger;
    private readonly Counter rejects;
    private readonly Throttle logging;

    public RejectWriter(
        TopicWriter writer, KafkaCluster cluster, IMetricFactory metrics, TimeProvider clock,
        ILogger<RejectWriter> logger)
    {
        this.writer = writer;
        this.clock = clock;
        this.logger = logger;
        cluster.Traffic.ExpectWrites(Topics.Rejects);
        logging = new(TimeSpan.FromSeconds(1), clock);
        rejects = metrics.CreateCounter(
            "lsv_rejects_total", "Messages refused, by the topic that they came from.", ["topic"]);
        // A rate cannot see a counter's first step unless it was published at zero.
        foreach (var topic in Topics.Quotes.AddRange(Topics.Trades, Topics.Fixings))
            rejects.WithLabels(cluster.NameOf(topic)).Publish();
    }

    /// <summary>Completes once the broker has acknowledged the reject.</summary>
    public async Task WriteAsync(TopicRecord record, string reason, CancellationToken cancellation)
    {
        var value = record.Value ?? [];
        var reject = new Reject(
            reason[..Math.Min(reason.Length, MaxReasonLength)], record.Topic, record.Partition, record.Offset,
            Encoding.UTF8.GetString(value, 0, Math.Min(value.Length, Payload.KeptOfOversized)),
            record.Size, clock.GetUtcNow(), record.Key);
        rejects.WithLabels(record.Topic).Inc();
        // The topic has them all; the log shows one a second, so that a flood cannot fill it.
        if (logging.Admit())
            LogReject(record.Topic, record.Partition, record.Offset, UserText.Quote(reason, MaxLoggedLength));
        var headers = MessageContext.Of(record).ToHeaders();
        await writer.WriteAsync(Topics.Rejects, record.Topic, MarketJson.Serialize(reject), headers, cancellation);
    }

    [LoggerMessage(LogLevel.Warning, "Refused {Topic}[{Partition}] offset {Offset}: {Reason}")]
    private partial void LogReject(string topic, int partition, long offset, string reason);
}

using Confluent.Kafka;
using LsvStream.Domain.Primitives;
using Polly;
using Prometheus;

namespace LsvStream.Messaging.Client;

/// <summary>Writes records, and retries until the broker acknowledges them.</summary>
internal sealed class TopicWriter
{
    private readonly KafkaCluster cluster;
    private readonly ResiliencePipeline retry;
    private readonly Counter written;

    public TopicWriter(KafkaCluster cluster, IMetricFactory metrics)
    {
        this.cluster = cluster;
        written = metrics.CreateCounter("lsv_messages_written_total", "Messages that Kafka acknowledged.", ["topic"]);
        var retries = metrics.CreateCounter("lsv_write_retries_total", "Writes to Kafka that failed and were tried again.");
        retry = BrokerRetry.For("write to Kafka", cluster.Logger, () => retries.Inc());
    }

    /// <summary>Completes on acknowledgement. Throws <see cref="FailureException"/> for a record that Kafka will never take.</summary>
    public async Task WriteAsync(Topic topic, string? key, byte[]? value, Headers? headers, CancellationToken cancellation)
    {
        var name = cluster.NameOf(topic);
        try
        {
            await retry.ExecuteAsync(
                async token =>
                    await cluster.Producer.ProduceAsync(name, new() { Key = key, Value = value, Headers = headers }, token), cancellation);
            written.WithLabels(name).Inc();
        }
        catch (KafkaException error)
        {
            throw new FailureException(Failure.BadInput($"Kafka refused a message of {value?.Length} bytes for {name}: {error.Message}"));
        }
    }
}

using Confluent.Kafka;
using LsvStream.Domain.Primitives;
using Polly;
using Prometheus;

namespace LsvStream.Messaging.Client;

/// <summary>A record to write.</summary>
/// <param name="Key">Its key.</param>
/// <param name="Value">Null for a tombstone.</param>
/// <param name="Headers">Its headers.</param>
/// <param name="Partition">Null, or one that the topic does not have, leaves it to the hash of the key.</param>
internal sealed record OutgoingRecord(string? Key, byte[]? Value, Headers? Headers, int? Partition = null);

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
        var retries = metrics.CreateCounter(
            "lsv_write_retries_total", "Writes to Kafka that failed and were tried again.");
        retry = BrokerRetry.For("write to Kafka", cluster.Logger, () => retries.Inc());
    }

    /// <inheritdoc cref="WriteAsync(Topic, OutgoingRecord, CancellationToken)"/>
    public Task WriteAsync(Topic topic, string? key, byte[]? value, Headers? headers, CancellationToken cancellation) =>
        WriteAsync(topic, new OutgoingRecord(key, value, headers), cancellation);

    /// <summary>Completes on acknowledgement, or with nothing written if the topic is optional and has gone.</summary>
    /// <exception cref="FailureException">Kafka will never take the record.</exception>
    public async Task WriteAsync(Topic topic, OutgoingRecord record, CancellationToken cancellation)
    {
        try
        {
            await retry.ExecuteAsync(token => AttemptAsync(topic, record, token), cancellation);
        }
        catch (KafkaException error)
        {
            throw new FailureException(Failure.BadInput(
                $"Kafka refused a message of {record.Value?.Length} bytes for {cluster.NameOf(topic)}: "
                + error.Message));
        }
        finally
        {
            cluster.Traffic.NoteSettled(record);
        }
    }

    private async ValueTask AttemptAsync(Topic topic, OutgoingRecord record, CancellationToken cancellation)
    {
        if (topic.IsOptional && cluster.Connected.IsCompleted && !cluster.Has(topic))
            return;
        try
        {
            await ProduceAsync(topic, record, cancellation);
            written.WithLabels(cluster.NameOf(topic)).Inc();
        }
        catch (KafkaException error)
        {
            cluster.Traffic.NoteFailed(topic, record, error.Error.Reason);
            throw;
        }
    }

    private async Task ProduceAsync(Topic topic, OutgoingRecord record, CancellationToken cancellation)
    {
        var connection = cluster.Connection;
        var partition = record.Partition < cluster.PartitionCount(topic) ? record.Partition.Value : Partition.Any.Value;
        Message<string?, byte[]?> message = new() { Key = record.Key, Value = record.Value, Headers = record.Headers };
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, connection.Retired);
        try
        {
            await connection.Producer.ProduceAsync(
                new TopicPartition(cluster.NameOf(topic), partition), message, either.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new KafkaException(new Error(ErrorCode.Local_Retry, "The producer was replaced"));
        }
        // A new producer cannot keep the order of what the old one was sending.
        catch (KafkaException error) when (IsFatal(error.Error) && !cluster.KeepsOrder)
        {
            cluster.Renew(connection);
            throw new KafkaException(new Error(ErrorCode.Local_Retry, $"The producer failed: {error.Error.Reason}"));
        }
    }

    private static bool IsFatal(Error error) => error.IsFatal || error.Code == ErrorCode.Local_Fatal;
}

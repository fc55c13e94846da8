using Confluent.Kafka;
using LsvStream.EmbeddedBroker.Protocol;
using LsvStream.EmbeddedBroker.Storage;

namespace LsvStream.EmbeddedBroker.Apis;

/// <summary>Takes writes. Transactions are accepted, but isolate nothing.</summary>
internal sealed class ProduceApi(Cluster cluster)
{
    // The values of acks that mean "all" and "none".
    private const short AllReplicas = -1;
    private const short NoAcknowledgement = 0;

    // Starts anywhere, so that a restarted broker does not give out an id that a producer still holds.
    private long lastProducerId = Random.Shared.Next();

    public void Produce(Exchange exchange)
    {
        var (broker, version, request, response, _) = exchange;
        // The transaction's id.
        exchange.SkipTextFrom(3);
        var acks = request.Int16();
        // The time-out.
        request.Skip(sizeof(int));
        var topics = request.ByTopic(() => new Write(request.Int32(), request.Bytes()));
        var failure = cluster.Faults.Take(ApiKey.Produce);

        response.ByTopic(topics, (topic, write) =>
        {
            var appended = failure is { } error ? new(error) : Append(broker, topic, write, acks);
            response.Int32(write.Partition);
            response.Error(appended.Error);
            response.Int64(appended.Offset);
            // The broker's own timestamp, the log's start, and errors of single records: none is told.
            if (version >= 2)
                response.Int64(-1);
            if (version >= 5)
                response.Int64(-1);
            if (version >= 8)
            {
                response.EmptyArray();
                response.Text(null);
            }
        });
        exchange.ThrottleFrom(1);
        exchange.IsAnswered = acks != NoAcknowledgement;
        topics.ForEach(topic => cluster.Writes.Raise(topic.Topic));
    }

    public void InitProducerId(Exchange exchange)
    {
        exchange.Response.NoThrottle();
        exchange.Response.Error(ErrorCode.NoError);
        exchange.Response.Int64(Interlocked.Increment(ref lastProducerId));
        // The producer's epoch.
        exchange.Response.Int16(0);
    }

    public static void AddPartitionsToTransaction(Exchange exchange)
    {
        var (_, _, request, response, _) = exchange;
        // The transaction's id, and the producer's id and epoch.
        request.Text();
        request.Skip(sizeof(long) + sizeof(short));
        response.NoThrottle();
        response.ByTopic(request.ByTopic(request.Int32), (_, partition) =>
        {
            response.Int32(partition);
            response.Error(ErrorCode.NoError);
        });
    }

    public static void EndTransaction(Exchange exchange)
    {
        exchange.Response.NoThrottle();
        exchange.Response.Error(ErrorCode.NoError);
    }

    private Appended Append(int broker, string name, Write write, short acks)
    {
        var access = cluster.Access(broker, name, write.Partition, TopicRights.Write);
        if (access is not { Topic: { } topic, Log: { } log })
            return new(access.Error);
        if (write.Records.Length > topic.Number(TopicConfigs.MaxMessageBytes))
            return new(ErrorCode.MsgSizeTooLarge);
        // Kafka 4 never asks for more replicas in sync than the partition has.
        var needed = Math.Min(log.Replicas.Length, topic.Number(TopicConfigs.MinInSyncReplicas));
        if (acks == AllReplicas && cluster.InSyncReplicas(log).Count < needed)
            return new(ErrorCode.NotEnoughReplicas);
        return RecordBatch.From(write.Records.Span) is { } batch
            ? log.Append(batch, topic.IsCompacted)
            : new(ErrorCode.InvalidMsg);
    }

    private sealed record Write(int Partition, ReadOnlyMemory<byte> Records);
}

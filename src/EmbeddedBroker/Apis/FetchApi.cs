using System.Diagnostics;
using Confluent.Kafka;
using LsvStream.EmbeddedBroker.Protocol;
using LsvStream.EmbeddedBroker.Storage;

namespace LsvStream.EmbeddedBroker.Apis;

/// <summary>Serves records and offsets. An empty fetch waits until one of its topics is written to.</summary>
internal sealed class FetchApi(Cluster cluster)
{
    // The times in a listing of offsets that stand for a log's two ends.
    private const long Latest = -1;
    private const long Earliest = -2;

    private static readonly LogSlice NoSlice = new(-1, -1, null);

    public void Fetch(Exchange exchange)
    {
        var (_, version, request, response, _) = exchange;
        // The replica's id comes first, and the least bytes after the wait.
        request.Skip(sizeof(int));
        var wait = TimeSpan.FromMilliseconds(request.Int32());
        request.Skip(sizeof(int));
        var maxBytes = request.Int32();
        // The isolation level, and the session's id and epoch. Every fetch is a full one.
        request.Skip(1);
        exchange.SkipFrom(7, 2 * sizeof(int));
        var wanted = request.ByTopic(() => ReadWanted(exchange));
        var found = LongPoll(exchange, wanted, maxBytes, wait);

        response.NoThrottle();
        if (version >= 7)
        {
            response.Error(ErrorCode.NoError);
            response.Int32(0);
        }
        response.ByTopic(found, (_, partition) => WriteFetched(exchange, partition));
    }

    public void ListOffsets(Exchange exchange)
    {
        var (broker, version, request, response, _) = exchange;
        // The replica's id and the isolation level.
        request.Skip(sizeof(int));
        exchange.SkipFrom(2, 1);
        var questions = request.ByTopic(() =>
        {
            var partition = request.Int32();
            // The leader's epoch as the client knows it.
            exchange.SkipFrom(4, sizeof(int));
            return (Partition: partition, Time: request.Int64());
        });
        var failure = cluster.Faults.Take(ApiKey.ListOffsets);

        exchange.ThrottleFrom(2);
        response.ByTopic(questions, (topic, question) =>
        {
            var (error, _, log) = failure is { } injected
                ? new(injected)
                : cluster.Access(broker, topic, question.Partition, TopicRights.Describe);
            var batch = question.Time >= 0 ? log?.FirstSince(question.Time) : null;
            var offset = question.Time switch
            {
                Latest => log?.End,
                Earliest => log?.Start,
                _ => batch?.BaseOffset,
            };
            response.Int32(question.Partition);
            response.Error(error);
            response.Int64(batch?.MaxTimestamp ?? -1);
            response.Int64(offset ?? -1);
            if (version >= 4)
                response.Int32(log?.LeaderEpoch ?? -1);
        });
    }

    /// <summary>A new leader never loses records here, so every epoch runs to the end of the log.</summary>
    public void OffsetForLeaderEpoch(Exchange exchange)
    {
        var (broker, _, request, response, _) = exchange;
        var questions = request.ByTopic(() =>
            (Partition: request.Int32(), CurrentEpoch: request.Int32(), Epoch: request.Int32()));
        response.NoThrottle();
        response.ByTopic(questions, (topic, question) =>
        {
            var (error, _, log) = cluster.Access(broker, topic, question.Partition, TopicRights.Describe);
            response.Error(error);
            response.Int32(question.Partition);
            response.Int32(Math.Min(question.Epoch, log?.LeaderEpoch ?? -1));
            response.Int64(log?.End ?? -1);
        });
    }

    private static Wanted ReadWanted(Exchange exchange)
    {
        var partition = exchange.Request.Int32();
        // The leader's epoch comes before the offset, and a follower's log start after it.
        exchange.SkipFrom(9, sizeof(int));
        var offset = exchange.Request.Int64();
        exchange.SkipFrom(5, sizeof(long));
        return new(partition, offset, exchange.Request.Int32());
    }

    private static void WriteFetched(Exchange exchange, Fetched fetched)
    {
        var response = exchange.Response;
        response.Int32(fetched.Partition);
        response.Error(fetched.Error);
        // The high watermark, and the last stable offset.
        response.Int64(fetched.Slice.End);
        response.Int64(fetched.Slice.End);
        if (exchange.Version >= 5)
            response.Int64(fetched.Slice.Start);
        // No aborted transactions, and no other replica to read from.
        response.EmptyArray();
        if (exchange.Version >= 11)
            response.Int32(-1);
        response.Bytes(fetched.Slice.Batches ?? []);
    }

    private List<TopicItems<Fetched>> LongPoll(
        Exchange exchange, List<TopicItems<Wanted>> wanted, int maxBytes, TimeSpan wait)
    {
        var started = Stopwatch.GetTimestamp();
        var failure = cluster.Faults.Take(ApiKey.Fetch);
        var topics = wanted.ConvertAll(topic => topic.Topic);
        while (true)
        {
            var readAt = cluster.Writes.Now;
            var found = Read(exchange.Broker, wanted, maxBytes, failure);
            var left = wait - Stopwatch.GetElapsedTime(started);
            var hasNews = found.Exists(topic => topic.Items.Exists(partition => partition.IsNews));
            if (hasNews || left <= TimeSpan.Zero || !cluster.Writes.Wait(topics, readAt, left, exchange.Stopping))
                return found;
        }
    }

    private List<TopicItems<Fetched>> Read(int broker, List<TopicItems<Wanted>> topics, int room, ErrorCode? failure)
    {
        return topics.ConvertAll(topic =>
            new TopicItems<Fetched>(topic.Topic, topic.Items.ConvertAll(wanted => ReadOne(topic.Topic, wanted))));

        Fetched ReadOne(string topic, Wanted wanted)
        {
            var (error, _, log) = cluster.Access(broker, topic, wanted.Partition, TopicRights.Read);
            if (failure is not null || log is null)
                return new(wanted.Partition, failure ?? error, NoSlice);
            var slice = log.Read(wanted.Offset, Math.Min(room, wanted.MaxBytes));
            room -= slice.Batches?.Sum(batch => batch.Length) ?? 0;
            return new(wanted.Partition, slice.Batches is null ? ErrorCode.OffsetOutOfRange : error, slice);
        }
    }

    private readonly record struct Wanted(int Partition, long Offset, int MaxBytes);

    private readonly record struct Fetched(int Partition, ErrorCode Error, LogSlice Slice)
    {
        public bool IsNews => Error != ErrorCode.NoError || Slice.Batches is { Count: > 0 };
    }
}

using System.Buffers.Binary;
using System.Text;
using Confluent.Kafka;

namespace LsvStream.EmbeddedBroker;

internal readonly record struct FetchedPartition(string Topic, ErrorCode Error, long LogStart, bool HasRecords);

/// <summary>Reads and writes the few fields of Kafka's wire format that the relay needs. A frame here excludes its length prefix.</summary>
internal static class KafkaFrames
{
    /// <summary>The last versions with fixed-width fields and topic names. The broker offers none later.</summary>
    public const short LastProduceVersion = 8, LastFetchVersion = 11;

    /// <summary>The smallest request: its length, API key 18, version 0, correlation id 0 and an empty client id.</summary>
    public static ReadOnlySpan<byte> ApiVersionsRequest => [0, 0, 0, 10, 0, 18, 0, 0, 0, 0, 0, 0, 0, 0];

    private static ReadOnlySpan<byte> NoRecordErrorsOrMessage => [0, 0, 0, 0, 255, 255];

    public static (ApiKey Api, short Version) Kind(ReadOnlySpan<byte> request) =>
        ((ApiKey)BinaryPrimitives.ReadInt16BigEndian(request), BinaryPrimitives.ReadInt16BigEndian(request[2..]));

    /// <summary>The first topic of a produce request, whether there are more, and whether the client expects a response.</summary>
    public static (string Topic, bool HasOthers, bool IsAnswered) ReadProduce(ReadOnlySpan<byte> request)
    {
        var frame = AtAcks(request);
        var acks = frame.Int16();
        frame = frame.Skip(4);
        var topics = frame.Int32();
        return (topics > 0 ? frame.Text() : "", topics > 1, acks != 0);
    }

    /// <summary>The response that fails every partition of a produce request.</summary>
    public static byte[] RefuseProduce(ReadOnlySpan<byte> request, ErrorCode error)
    {
        var (version, response) = (Kind(request).Version, new List<byte>([.. request[4..8]]));
        var frame = AtAcks(request).Skip(6);
        response.AddRange(frame.Peek(4));
        for (var topics = frame.Int32(); topics > 0; topics--)
        {
            response.AddRange(frame.Peek(frame.SkipText().Position - frame.Position + 4));
            frame = frame.SkipText();
            for (var partitions = frame.Int32(); partitions > 0; partitions--)
            {
                // The partition and the error, then −1 for its offset and by version its time and log start.
                response.AddRange([.. frame.Peek(4), (byte)((int)error >> 8), (byte)error]);
                response.AddRange(Enumerable.Repeat(byte.MaxValue, version >= 5 ? 24 : version >= 2 ? 16 : 8));
                if (version >= 8)
                    response.AddRange(NoRecordErrorsOrMessage);
                frame = frame.Skip(4);
                var bytes = Math.Max(0, frame.Int32());
                frame = frame.Skip(bytes);
            }
        }
        var throttleTime = new byte[version >= 1 ? 4 : 0];
        return [.. response, .. throttleTime];
    }

    /// <summary>Gives a fetch request's longest wait, and sets it to zero in the request.</summary>
    public static TimeSpan TakeWait(Span<byte> request)
    {
        var field = request[new Cursor(request).Skip(8).SkipText().Skip(4).Position..];
        var milliseconds = BinaryPrimitives.ReadInt32BigEndian(field);
        BinaryPrimitives.WriteInt32BigEndian(field, 0);
        return TimeSpan.FromMilliseconds(Math.Max(0, milliseconds));
    }

    /// <summary>Each partition of a fetch response, in the order of the request.</summary>
    public static List<FetchedPartition> ReadFetched(ReadOnlySpan<byte> response, short version)
    {
        // The correlation id, then by version the throttle time, error and session id.
        var frame = new Cursor(response).Skip(4 + (version >= 1 ? 4 : 0) + (version >= 7 ? 6 : 0));
        List<FetchedPartition> fetched = [];
        for (var topics = frame.Int32(); topics > 0; topics--)
        {
            var topic = frame.Text();
            for (var partitions = frame.Int32(); partitions > 0; partitions--)
            {
                frame = frame.Skip(4);
                var error = (ErrorCode)frame.Int16();
                // The high watermark, then by version the last stable offset, log start, aborted transactions and read replica.
                frame = frame.Skip(8 + (version >= 4 ? 8 : 0));
                var logStart = version >= 5 ? frame.Int64() : -1;
                var aborted = version >= 4 ? Math.Max(0, frame.Int32()) : 0;
                frame = frame.Skip(16 * aborted + (version >= 11 ? 4 : 0));
                var bytes = Math.Max(0, frame.Int32());
                frame = frame.Skip(bytes);
                fetched.Add(new(topic, error, logStart, bytes > 0));
            }
        }
        return fetched;
    }

    /// <summary>Moves each offset of a fetch request that has been evicted up to its log's start. False if none has been.</summary>
    public static bool SkipEvicted(Span<byte> request, short version, List<FetchedPartition> fetched)
    {
        if (version < 5 || !fetched.Exists(partition => partition.Error == ErrorCode.OffsetOutOfRange))
            return false;
        // After the header: the replica, wait, least and most bytes, isolation level, and by version the session.
        var frame = new Cursor(request).Skip(8).SkipText().Skip(17 + (version >= 7 ? 8 : 0));
        var (index, hasMoved) = (0, false);
        for (var topics = frame.Int32(); topics > 0; topics--)
        {
            frame = frame.SkipText();
            for (var partitions = frame.Int32(); partitions > 0; partitions--)
            {
                // The partition and by version its leader's epoch; after the offset, a follower's log start and the most bytes.
                frame = frame.Skip(version >= 9 ? 8 : 4);
                var (field, logStart) = (frame.Position, fetched[index++].LogStart);
                if (frame.Int64() < logStart)
                {
                    BinaryPrimitives.WriteInt64BigEndian(request[field..], logStart);
                    hasMoved = true;
                }
                frame = frame.Skip(12);
            }
        }
        return hasMoved;
    }

    /// <summary>Past a produce request's header and, by version, its transaction's id.</summary>
    private static Cursor AtAcks(ReadOnlySpan<byte> request)
    {
        var frame = new Cursor(request).Skip(8).SkipText();
        return Kind(request).Version >= 3 ? frame.SkipText() : frame;
    }

    private ref struct Cursor(ReadOnlySpan<byte> bytes, int position = 0)
    {
        private readonly ReadOnlySpan<byte> bytes = bytes;

        public int Position { get; private set; } = position;

        public readonly Cursor Skip(int count) => new(bytes, Position + count);

        public readonly Cursor SkipText() => Skip(2 + Math.Max(0, (int)BinaryPrimitives.ReadInt16BigEndian(bytes[Position..])));

        public readonly ReadOnlySpan<byte> Peek(int count) => bytes.Slice(Position, count);

        public short Int16() => BinaryPrimitives.ReadInt16BigEndian(Take(2));

        public int Int32() => BinaryPrimitives.ReadInt32BigEndian(Take(4));

        public long Int64() => BinaryPrimitives.ReadInt64BigEndian(Take(8));

        public string Text() => Encoding.UTF8.GetString(Take(Math.Max(0, (int)Int16())));

        private ReadOnlySpan<byte> Take(int count) => bytes.Slice((Position += count) - count, count);
    }
}

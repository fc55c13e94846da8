using System.Buffers.Binary;
using System.Text;

namespace LsvStream.Messaging.Embedded;

/// <summary>Reads the few fields of Kafka's wire format that the relay needs. A frame here excludes its length prefix.</summary>
internal static class KafkaFrames
{
    /// <summary>The last versions with fixed-width fields and topic names. The broker offers none later.</summary>
    public const short LastProduceVersion = 8, LastFetchVersion = 11;

    /// <summary>The smallest request: its length, API key 18, version 0, correlation id 0 and an empty client id.</summary>
    public static ReadOnlySpan<byte> ApiVersionsRequest => [0, 0, 0, 10, 0, 18, 0, 0, 0, 0, 0, 0, 0, 0];

    public static (ApiKey Api, short Version) Kind(ReadOnlySpan<byte> request) =>
        ((ApiKey)BinaryPrimitives.ReadInt16BigEndian(request), BinaryPrimitives.ReadInt16BigEndian(request[2..]));

    /// <summary>
    /// The first topic of a produce request, whether there are more, and whether the client expects a response.
    /// </summary>
    public static (string Topic, bool HasOthers, bool IsAnswered) ReadProduce(ReadOnlySpan<byte> request)
    {
        var frame = new Cursor(request).Skip(8).SkipText();
        if (Kind(request).Version >= 3)
            frame = frame.SkipText();
        var acks = frame.Int16();
        frame = frame.Skip(4);
        var topics = frame.Int32();
        return (topics > 0 ? frame.Text() : "", topics > 1, acks != 0);
    }

    /// <summary>Gives a fetch request's longest wait, and sets it to zero in the request.</summary>
    public static TimeSpan TakeWait(Span<byte> request)
    {
        var field = request[new Cursor(request).Skip(8).SkipText().Skip(4).Position..];
        var milliseconds = BinaryPrimitives.ReadInt32BigEndian(field);
        BinaryPrimitives.WriteInt32BigEndian(field, 0);
        return TimeSpan.FromMilliseconds(Math.Max(0, milliseconds));
    }

    /// <summary>The topics of a fetch response that has no record and no error; null for any other.</summary>
    public static List<string>? TopicsIfEmpty(ReadOnlySpan<byte> response, short version)
    {
        var frame = new Cursor(response).Skip(version >= 1 ? 8 : 4);
        if (version >= 7 && (frame.Int16() != 0 || frame.Int32() < -1))
            return null;
        List<string> topics = [];
        for (var topic = frame.Int32(); topic > 0; topic--)
        {
            topics.Add(frame.Text());
            for (var partition = frame.Int32(); partition > 0; partition--)
            {
                frame = frame.Skip(4);
                if (frame.Int16() != 0)
                    return null;
                // The high watermark, then by version the last stable offset, log start, aborted transactions and read replica.
                frame = frame.Skip(8 + (version >= 4 ? 8 : 0) + (version >= 5 ? 8 : 0));
                var aborted = version >= 4 ? Math.Max(0, frame.Int32()) : 0;
                frame = frame.Skip(16 * aborted + (version >= 11 ? 4 : 0));
                if (frame.Int32() > 0)
                    return null;
            }
        }
        return topics;
    }

    private ref struct Cursor(ReadOnlySpan<byte> bytes, int position = 0)
    {
        private readonly ReadOnlySpan<byte> bytes = bytes;

        public int Position { get; private set; } = position;

        public readonly Cursor Skip(int count) => new(bytes, Position + count);

        public readonly Cursor SkipText() => Skip(2 + Math.Max(0, (int)BinaryPrimitives.ReadInt16BigEndian(bytes[Position..])));

        public short Int16() => BinaryPrimitives.ReadInt16BigEndian(Take(2));

        public int Int32() => BinaryPrimitives.ReadInt32BigEndian(Take(4));

        public string Text() => Encoding.UTF8.GetString(Take(Math.Max(0, (int)Int16())));

        private ReadOnlySpan<byte> Take(int count) => bytes.Slice((Position += count) - count, count);
    }
}

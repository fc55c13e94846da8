using System.Buffers.Binary;
using System.Text;

namespace LsvStream.EmbeddedBroker.Protocol;

/// <summary>Reads the fields of Kafka's wire format. Throws <see cref="InvalidDataException"/> past the end.</summary>
internal sealed class WireReader(ReadOnlyMemory<byte> bytes)
{
    private const int UuidBytes = 16;

    /// <summary>Whether lengths are varints and structures end with tagged fields, as in later versions.</summary>
    public bool IsFlexible { get; set; }

    public int Position { get; private set; }

    public bool IsAtEnd => Position == bytes.Length;

    public sbyte Int8() => (sbyte)Take(1).Span[0];

    public bool Bool() => Int8() != 0;

    public short Int16() => BinaryPrimitives.ReadInt16BigEndian(Take(sizeof(short)).Span);

    public int Int32() => BinaryPrimitives.ReadInt32BigEndian(Take(sizeof(int)).Span);

    public long Int64() => BinaryPrimitives.ReadInt64BigEndian(Take(sizeof(long)).Span);

    public Guid Uuid() => new(Take(UuidBytes).Span, bigEndian: true);

    /// <summary>A zigzag varint, as records have.</summary>
    public long SignedVarint()
    {
        var zigzag = Varint();
        return (long)(zigzag >> 1) ^ -(long)(zigzag & 1);
    }

    public string Text() => NullableText() ?? "";

    public string? NullableText()
    {
        var length = IsFlexible ? CompactLength() : Int16();
        return length < 0 ? null : Encoding.UTF8.GetString(Take(length).Span);
    }

    /// <summary>Valid only as long as the buffer that is read.</summary>
    public ReadOnlyMemory<byte> Bytes() => Take(Math.Max(0, Length()));

    /// <summary>An array of plain values; null if it is absent.</summary>
    public List<T>? Values<T>(Func<T> read)
    {
        var count = Length();
        if (count < 0)
            return null;
        List<T> items = [];
        while (items.Count < count)
            items.Add(read());
        return items;
    }

    /// <summary>An array of structures; null if it is absent.</summary>
    public List<T>? NullableStructs<T>(Func<T> read) => Values(() =>
    {
        var item = read();
        SkipTags();
        return item;
    });

    public List<T> Structs<T>(Func<T> read) => NullableStructs(read) ?? [];

    /// <summary>The shape of most requests: topics by name, each with a structure for each partition.</summary>
    public List<TopicItems<T>> ByTopic<T>(Func<T> read) => Structs(() => new TopicItems<T>(Text(), Structs(read)));

    public void SkipTags()
    {
        for (var tags = IsFlexible ? Varint() : 0; tags > 0; tags--)
        {
            Varint();
            Skip((int)Varint());
        }
    }

    public void Skip(int count) => Take(count);

    public ReadOnlyMemory<byte> Take(int count)
    {
        if (count < 0 || count > bytes.Length - Position)
            throw new InvalidDataException("A field runs past the end of the message.");
        Position += count;
        return bytes.Slice(Position - count, count);
    }

    private int Length() => IsFlexible ? CompactLength() : Int32();

    private int CompactLength() => (int)Varint() - 1;

    /// <summary>
    /// Seven bits a byte, lowest first. A set top bit, and so a negative byte, says that more follow.
    /// </summary>
    private ulong Varint()
    {
        var value = 0UL;
        for (var shift = 0; ; shift += 7)
        {
            var next = Int8();
            value |= (ulong)(byte)(next & sbyte.MaxValue) << shift;
            if (next >= 0)
                return value;
        }
    }
}

internal sealed record TopicItems<T>(string Topic, List<T> Items);

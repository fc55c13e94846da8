using System.Buffers;
using System.Buffers.Binary;
using System.Text;
using Confluent.Kafka;

namespace LsvStream.EmbeddedBroker.Protocol;

/// <summary>Writes a frame of Kafka's wire format, into a buffer that a connection reuses.</summary>
internal sealed class WireWriter
{
    private const int UuidBytes = 16;

    private readonly ArrayBufferWriter<byte> buffer = new();

    /// <inheritdoc cref="WireReader.IsFlexible"/>
    public bool IsFlexible { get; set; }

    public ReadOnlyMemory<byte> Written => buffer.WrittenMemory;

    public void Reset() => buffer.ResetWrittenCount();

    public void Int8(int value) => Next(1)[0] = (byte)value;

    public void Bool(bool value) => Int8(value ? 1 : 0);

    public void Int16(int value) => BinaryPrimitives.WriteInt16BigEndian(Next(sizeof(short)), (short)value);

    public void Int32(int value) => BinaryPrimitives.WriteInt32BigEndian(Next(sizeof(int)), value);

    public void Int64(long value) => BinaryPrimitives.WriteInt64BigEndian(Next(sizeof(long)), value);

    public void Uuid(Guid value) => value.TryWriteBytes(Next(UuidBytes), bigEndian: true, out _);

    public void Error(ErrorCode code) => Int16((int)code);

    /// <summary>The time for which a client was held back, which here is always none.</summary>
    public void NoThrottle() => Int32(0);

    public void Text(string? text)
    {
        var length = text is null ? -1 : Encoding.UTF8.GetByteCount(text);
        if (IsFlexible)
            Length(length);
        else
            Int16(length);
        Encoding.UTF8.GetBytes(text.AsSpan(), buffer);
    }

    public void Bytes(params IReadOnlyList<byte[]> parts)
    {
        Length(parts.Sum(part => part.Length));
        foreach (var part in parts)
            buffer.Write(part);
    }

    public void Int32s(IReadOnlyCollection<int> values)
    {
        Length(values.Count);
        foreach (var value in values)
            Int32(value);
    }

    public void EmptyArray() => Length(0);

    public void Structs<T>(IReadOnlyCollection<T> items, Action<T> write)
    {
        Length(items.Count);
        foreach (var item in items)
        {
            write(item);
            EndStruct();
        }
    }

    /// <inheritdoc cref="WireReader.ByTopic"/>
    public void ByTopic<T>(List<TopicItems<T>> topics, Action<string, T> write) => Structs(topics, topic =>
    {
        Text(topic.Topic);
        Structs(topic.Items, item => write(topic.Topic, item));
    });

    /// <summary>Says that there are no tagged fields.</summary>
    public void EndStruct()
    {
        if (IsFlexible)
            Int8(0);
    }

    private void Length(int length)
    {
        if (!IsFlexible)
        {
            Int32(length);
            return;
        }
        // A varint of the length plus one: seven bits a byte, with the top bit set while more follow.
        var rest = length + 1;
        for (; rest > sbyte.MaxValue; rest >>= 7)
            Int8(rest | sbyte.MinValue);
        Int8(rest);
    }

    private Span<byte> Next(int count)
    {
        var span = buffer.GetSpan(count)[..count];
        buffer.Advance(count);
        return span;
    }
}

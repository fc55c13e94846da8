using Confluent.Kafka;

namespace LsvStream.Messaging.Client;

/// <summary>A key or value as read. Only the start of an oversized one is copied out of the client's buffer.</summary>
internal readonly record struct Payload(byte[]? Bytes, int Size)
{
    public const int KeptOfOversized = 16 * 1024;

    internal sealed class Reader(int maxBytes) : IDeserializer<Payload>
    {
        public Payload Deserialize(ReadOnlySpan<byte> data, bool isNull, SerializationContext context) =>
            isNull ? default : new(data[..(data.Length > maxBytes ? Math.Min(maxBytes, KeptOfOversized) : data.Length)].ToArray(), data.Length);
    }
}

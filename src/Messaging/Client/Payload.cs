using Confluent.Kafka;

namespace LsvStream.Messaging.Client;

/// <summary>A key or value as read. Only the start of an oversized one is copied out of the client's buffer.</summary>
internal readonly record struct Payload(byte[]? Bytes, int Size)
{
    public const int KeptOfOversized = 16 * 1024;

    internal sealed class Reader(int maxBytes) : IDeserializer<Payload>
    {
        public Payload Deserialize(ReadOnlySpan<byte> data, bool isNull, SerializationContext context)
        {
            var kept = data.Length > maxBytes ? data[..Math.Min(maxBytes, KeptOfOversized)] : data;
            return isNull ? default : new(kept.ToArray(), data.Length);
        }
    }
}

using System.Buffers.Binary;
using System.Numerics;
using System.Text;
using LsvStream.EmbeddedBroker.Protocol;

namespace LsvStream.EmbeddedBroker.Storage;

/// <param name="Offset">Its place in the log.</param>
/// <param name="Key">The key's bytes, a character each; null if it has none.</param>
/// <param name="IsTombstone">Whether its value is null.</param>
/// <param name="Bytes">The record as it is written in a batch.</param>
internal readonly record struct StoredRecord(long Offset, string? Key, bool IsTombstone, ReadOnlyMemory<byte> Bytes);

/// <summary>Records as a producer wrote them, in Kafka's batch format 2.</summary>
internal sealed class RecordBatch
{
    // Where each field of the header starts.
    private const int LengthAt = 8;
    private const int LeaderEpochAt = 12;
    private const int FormatAt = 16;
    private const int ChecksumAt = 17;
    private const int AttributesAt = 21;
    private const int LastOffsetDeltaAt = 23;
    private const int MaxTimestampAt = 35;
    private const int ProducerIdAt = 43;
    private const int ProducerEpochAt = 51;
    private const int BaseSequenceAt = 53;
    private const int RecordCountAt = 57;
    private const int RecordsAt = 61;

    // The codec is in the last three bits of the attributes.
    private const int CodecAt = AttributesAt + 1;
    private const byte CodecBits = 0b111;
    private const byte Format = 2;

    private RecordBatch(byte[] bytes) => Bytes = bytes;

    public byte[] Bytes { get; }

    public long BaseOffset => BinaryPrimitives.ReadInt64BigEndian(Bytes);

    /// <summary>How many offsets it takes, which compaction does not change.</summary>
    public int OffsetCount => BinaryPrimitives.ReadInt32BigEndian(Bytes.AsSpan(LastOffsetDeltaAt)) + 1;

    public long NextOffset => BaseOffset + OffsetCount;

    public long MaxTimestamp => BinaryPrimitives.ReadInt64BigEndian(Bytes.AsSpan(MaxTimestampAt));

    /// <summary>Negative unless the producer is idempotent.</summary>
    public long ProducerId => BinaryPrimitives.ReadInt64BigEndian(Bytes.AsSpan(ProducerIdAt));

    public short ProducerEpoch => BinaryPrimitives.ReadInt16BigEndian(Bytes.AsSpan(ProducerEpochAt));

    public int BaseSequence => BinaryPrimitives.ReadInt32BigEndian(Bytes.AsSpan(BaseSequenceAt));

    /// <summary>A copy of what a producer sent for one partition; null unless that is one batch of format 2.</summary>
    public static RecordBatch? From(ReadOnlySpan<byte> sent)
    {
        var isOneBatch = sent.Length >= RecordsAt
            && sent[FormatAt] == Format
            && BinaryPrimitives.ReadInt32BigEndian(sent[LengthAt..]) == sent.Length - LeaderEpochAt
            && BinaryPrimitives.ReadInt32BigEndian(sent[LastOffsetDeltaAt..]) >= 0;
        return isOneBatch ? new(sent.ToArray()) : null;
    }

    /// <summary>Sets the two fields that are the broker's, and that the checksum leaves out.</summary>
    public void Place(long baseOffset, int leaderEpoch)
    {
        BinaryPrimitives.WriteInt64BigEndian(Bytes, baseOffset);
        BinaryPrimitives.WriteInt32BigEndian(Bytes.AsSpan(LeaderEpochAt), leaderEpoch);
    }

    /// <exception cref="InvalidDataException">The records are damaged.</exception>
    public List<StoredRecord> Records()
    {
        var plain = Codecs.Decompress(Bytes[CodecAt] & CodecBits, Bytes.AsMemory(RecordsAt));
        var reader = new WireReader(plain);
        List<StoredRecord> records = [];
        while (!reader.IsAtEnd)
        {
            var start = reader.Position;
            var record = new WireReader(reader.Take((int)reader.SignedVarint()));
            // The attributes and the timestamp.
            record.Skip(1);
            record.SignedVarint();
            var offset = BaseOffset + record.SignedVarint();
            var keyLength = (int)record.SignedVarint();
            var key = keyLength < 0 ? null : Encoding.Latin1.GetString(record.Take(keyLength).Span);
            records.Add(new(offset, key, IsTombstone: record.SignedVarint() < 0, plain[start..reader.Position]));
        }
        return records;
    }

    /// <summary>The batch with only some of its records, uncompressed.</summary>
    public RecordBatch With(List<StoredRecord> records)
    {
        var bytes = new byte[RecordsAt + records.Sum(record => record.Bytes.Length)];
        Bytes.AsSpan(0, RecordsAt).CopyTo(bytes);
        var position = RecordsAt;
        foreach (var record in records)
        {
            record.Bytes.CopyTo(bytes.AsMemory(position));
            position += record.Bytes.Length;
        }
        bytes[CodecAt] &= unchecked((byte)~CodecBits);
        BinaryPrimitives.WriteInt32BigEndian(bytes.AsSpan(LengthAt), bytes.Length - LeaderEpochAt);
        BinaryPrimitives.WriteInt32BigEndian(bytes.AsSpan(RecordCountAt), records.Count);
        var checksum = ~bytes.Skip(AttributesAt).Aggregate(uint.MaxValue, BitOperations.Crc32C);
        BinaryPrimitives.WriteUInt32BigEndian(bytes.AsSpan(ChecksumAt), checksum);
        return new(bytes);
    }
}

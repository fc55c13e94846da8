using System.IO.Compression;
using K4os.Compression.LZ4.Streams;
using ZstdSharp;

namespace LsvStream.EmbeddedBroker.Storage;

/// <summary>Opens compressed batches, which only compaction needs to do.</summary>
internal static class Codecs
{
    // Kafka's numbers for them.
    private const int None = 0;
    private const int Gzip = 1;
    private const int Lz4 = 3;
    private const int Zstd = 4;

    // Far above any honest batch, so that a small one cannot unfold to fill the memory.
    private const int MaxPlainBytes = 64 << 20;
    private const int ChunkBytes = 64 << 10;

    /// <exception cref="InvalidDataException">The data is damaged, too large, or in snappy.</exception>
    public static ReadOnlyMemory<byte> Decompress(int codec, ReadOnlyMemory<byte> data)
    {
        if (codec == None)
            return data;
        using var packed = new MemoryStream(data.ToArray());
        using Stream unpacking = codec switch
        {
            Gzip => new GZipStream(packed, CompressionMode.Decompress),
            Lz4 => LZ4Stream.Decode(packed),
            Zstd => new DecompressionStream(packed),
            _ => throw new InvalidDataException($"Codec {codec} is not supported."),
        };
        using var plain = new MemoryStream();
        var chunk = new byte[ChunkBytes];
        for (int count; (count = unpacking.Read(chunk)) > 0;)
        {
            plain.Write(chunk, 0, count);
            if (plain.Length > MaxPlainBytes)
                throw new InvalidDataException("The batch is too large.");
        }
        return plain.GetBuffer().AsMemory(0, (int)plain.Length);
    }
}

using System.Buffers.Binary;
using System.Net.Sockets;

namespace LsvStream.EmbeddedBroker;

/// <summary>Reads length-prefixed Kafka frames from a blocking socket, into one buffer that it reuses.</summary>
internal sealed class FrameSocket(Socket socket) : IDisposable
{
    private const int Prefix = 4;

    // Kafka's own socket.request.max.bytes.
    private const int MaxFrameBytes = 100 << 20;
    private const int MaxKeptBytes = 4 << 20;

    private readonly NetworkStream stream = new(socket, ownsSocket: true);
    private byte[] buffer = new byte[4096];
    private int length;

    /// <summary>The frame last read, without its prefix.</summary>
    public Span<byte> Frame => buffer.AsSpan(Prefix, length);

    public void Read()
    {
        stream.ReadExactly(buffer, 0, Prefix);
        Resize(BinaryPrimitives.ReadInt32BigEndian(buffer));
        stream.ReadExactly(Frame);
    }

    /// <summary>Holds a frame as if it had been read.</summary>
    public void Replace(ReadOnlySpan<byte> frame)
    {
        BinaryPrimitives.WriteInt32BigEndian(buffer, frame.Length);
        Resize(frame.Length);
        frame.CopyTo(Frame);
    }

    public void ForwardTo(FrameSocket other) => other.stream.Write(buffer, 0, Prefix + length);

    public void Dispose() => stream.Dispose();

    private void Resize(int frameLength)
    {
        length = frameLength is >= 4 and <= MaxFrameBytes ? frameLength : throw new IOException("Not a Kafka frame.");
        if (buffer.Length < Prefix + length || buffer.Length > MaxKeptBytes)
            Array.Resize(ref buffer, Prefix + length + length / 4);
    }
}

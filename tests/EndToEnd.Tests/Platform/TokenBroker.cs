using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace LsvStream.EndToEnd.Tests.Platform;

/// <summary>
/// Enough of a broker to be shown credentials: it takes a client through SASL's handshake, and hangs up.
/// </summary>
internal sealed class TokenBroker : IDisposable
{
    private const byte SaslHandshake = 17;
    private const byte ApiVersions = 18;
    private const byte SaslAuthenticate = 36;
    private const byte UnsupportedVersion = 35;

    private readonly TcpListener listener = new(IPAddress.Loopback, 0);

    public TokenBroker()
    {
        listener.Start();
        _ = AcceptAsync();
    }

    public string Bootstrap => $"{listener.LocalEndpoint}";

    /// <summary>Each authentication request, as text.</summary>
    public ConcurrentQueue<string> Shown { get; } = [];

    public void Dispose() => listener.Dispose();

    /// <summary>An error code, then an array of each API's key with its least and greatest version.</summary>
    private static byte[] Versions(byte error) =>
    [
        0, error, 0, 0, 0, 3,
        0, SaslHandshake, 0, 0, 0, 1,
        0, ApiVersions, 0, 0, 0, 0,
        0, SaslAuthenticate, 0, 0, 0, 0,
    ];

    private async Task AcceptAsync()
    {
        while (true)
            _ = ServeAsync(await listener.AcceptSocketAsync());
    }

    private async Task ServeAsync(Socket socket)
    {
        await using var stream = new NetworkStream(socket, ownsSocket: true);
        var length = new byte[sizeof(int)];
        while (true)
        {
            await stream.ReadExactlyAsync(length);
            var request = new byte[BinaryPrimitives.ReadInt32BigEndian(length)];
            await stream.ReadExactlyAsync(request);
            var api = request[1];
            var version = request[3];
            if (api == SaslAuthenticate)
            {
                Shown.Enqueue(Encoding.ASCII.GetString(request));
                return;
            }
            // The handshake's answer is no error and no list of mechanisms.
            var body = api == ApiVersions ? Versions(version == 0 ? default : UnsupportedVersion) : new byte[6];
            byte[] response = [.. request[4..8], .. body];
            BinaryPrimitives.WriteInt32BigEndian(length, response.Length);
            await stream.WriteAsync((byte[])[.. length, .. response]);
        }
    }
}

using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using LsvStream.Domain.Primitives;
using LsvStream.EmbeddedBroker.Protocol;
using LsvStream.Messaging.Running;

namespace LsvStream.EmbeddedBroker;

/// <summary>
/// One broker's port. Each connection has a thread, which serves one request at a time as Kafka does.
/// </summary>
internal sealed class BrokerNode : IDisposable
{
    public const string Host = "127.0.0.1";

    // Kafka's own socket.request.max.bytes.
    private const int MaxRequestBytes = 100 << 20;

    // How soon a failed accept is tried again, and a hung broker looks whether it may go on.
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(20);

    private readonly TcpListener listener;
    private readonly CancellationTokenSource stop = new();
    private readonly CancellationToken stopping;
    private readonly ConcurrentDictionary<Socket, bool> clients = [];
    private volatile bool isDown;

    /// <param name="id">From 1.</param>
    /// <param name="port">On loopback; zero takes any that is free.</param>
    public BrokerNode(int id, int port)
    {
        Id = id;
        stopping = stop.Token;
        listener = new(IPAddress.Loopback, port);
        try
        {
            listener.Start();
        }
        catch (SocketException error)
        {
            Dispose();
            var isTaken = error.SocketErrorCode == SocketError.AddressAlreadyInUse;
            var cause = isTaken ? "it is already in use" : error.Message;
            throw new FailureException(
                Failure.BadInput($"Cannot listen on port {port}: {cause}. Choose another with --port."));
        }
        Port = ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public int Id { get; }

    public int Port { get; }

    /// <summary>While it is down, the broker closes every connection that it has or is given.</summary>
    public bool IsDown
    {
        get => isDown;
        set
        {
            isDown = value;
            foreach (var client in value ? clients.Keys : [])
                client.Dispose();
        }
    }

    /// <summary>While it is hung, the broker keeps its connections and answers nothing.</summary>
    public bool IsHung { get; set; }

    /// <summary>Added to the time of every answer.</summary>
    public TimeSpan Delay { get; set; }

    public void Start(ApiTable apis) => _ = Threads.Run("broker accept", () => Accept(apis));

    public void Dispose()
    {
        if (stopping.IsCancellationRequested)
            return;
        IsDown = true;
        stop.Cancel();
        stop.Dispose();
        listener.Dispose();
    }

    private void Accept(ApiTable apis)
    {
        while (!stopping.IsCancellationRequested)
        {
            try
            {
                var client = listener.AcceptSocket();
                _ = Threads.Run("broker connection", () => Serve(client, apis));
            }
            catch (Exception error) when (error is SocketException or InvalidOperationException)
            {
                Thread.Sleep(Pause);
            }
        }
    }

    /// <summary>Any error closes the connection, and the client connects again.</summary>
    private void Serve(Socket client, ApiTable apis)
    {
        try
        {
            clients[client] = true;
            client.NoDelay = true;
            using var stream = new NetworkStream(client);
            var buffer = new byte[sizeof(int)];
            var response = new WireWriter();
            while (!IsDown)
            {
                var request = new WireReader(ReadFrame(stream, ref buffer));
                WaitWhileHung();
                response.Reset();
                if (apis.Answer(Id, request, response, stopping))
                    Send(client, response.Written);
            }
        }
        catch (Exception error) when (
            error is IOException or SocketException or ObjectDisposedException or InvalidDataException)
        {
            client.Close();
        }
        finally
        {
            clients.TryRemove(client, out _);
            client.Dispose();
        }
    }

    private static ReadOnlyMemory<byte> ReadFrame(NetworkStream stream, ref byte[] buffer)
    {
        stream.ReadExactly(buffer, 0, sizeof(int));
        var length = BinaryPrimitives.ReadInt32BigEndian(buffer);
        if (length is < 0 or > MaxRequestBytes)
            throw new InvalidDataException("Not a Kafka request.");
        if (buffer.Length < length)
            buffer = new byte[length];
        stream.ReadExactly(buffer, 0, length);
        return buffer.AsMemory(0, length);
    }

    private void Send(Socket client, ReadOnlyMemory<byte> frame)
    {
        if (Delay > TimeSpan.Zero)
            Thread.Sleep(Delay);
        WaitWhileHung();

        // An answer made while the last broker goes down lists no brokers, and librdkafka then forgets them for good.
        if (IsDown)
            return;
        var prefix = new byte[sizeof(int)];
        BinaryPrimitives.WriteInt32BigEndian(prefix, frame.Length);
        MemoryMarshal.TryGetArray(frame, out var body);
        client.Send([prefix, body]);
    }

    private void WaitWhileHung()
    {
        while (IsHung && !IsDown)
            Thread.Sleep(Pause);
    }
}

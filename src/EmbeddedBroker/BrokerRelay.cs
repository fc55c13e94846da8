using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Confluent.Kafka;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging.Running;

namespace LsvStream.EmbeddedBroker;

/// <summary>
/// Stands in front of one mock broker, to give it a chosen port and Kafka's long poll. The mock sleeps out an empty fetch
/// whatever arrives meanwhile, so the relay does the waiting instead, and fetches again as soon as the topic is written to.
/// </summary>
internal sealed class BrokerRelay : IDisposable
{
    private const int MaxSkips = 50;

    // Half of a mock partition. A write that evicts every earlier batch is acknowledged by the mock but cannot be read.
    private const int MaxProduceBytes = 5 << 19;

    private readonly TcpListener listener;
    private readonly IPEndPoint broker;
    private readonly ProduceSignal signal;
    private readonly Lock connecting = new();
    private readonly CancellationTokenSource stop = new();
    private readonly CancellationToken stopping;
    private readonly ConcurrentDictionary<Socket, bool> clients = [];
    private volatile bool isDown;

    /// <param name="port">On loopback; zero takes any that is free.</param>
    /// <param name="broker">The mock broker.</param>
    /// <param name="signal">Shared by the relays of a cluster.</param>
    public BrokerRelay(int port, IPEndPoint broker, ProduceSignal signal)
    {
        (this.broker, this.signal, stopping) = (broker, signal, stop.Token);
        listener = new(IPAddress.Loopback, port);
        try
        {
            listener.Start();
        }
        catch (SocketException error)
        {
            Dispose();
            var cause = error.SocketErrorCode == SocketError.AddressAlreadyInUse ? "it is already in use" : error.Message;
            throw new FailureException(Failure.BadInput($"Cannot listen on port {port}: {cause}. Choose another with --port."));
        }
        Port = ((IPEndPoint)listener.LocalEndpoint).Port;
        _ = Threads.Run("broker accept", Accept);
    }

    public int Port { get; }

    /// <summary>While it is down, the relay closes every connection that it has or is given.</summary>
    public void SetDown(bool down)
    {
        isDown = down;
        foreach (var client in down ? clients.Keys : [])
            client.Dispose();
    }

    public void Dispose()
    {
        SetDown(true);
        stop.Cancel();
        stop.Dispose();
        listener.Dispose();
    }

    private void Accept()
    {
        while (!stopping.IsCancellationRequested)
        {
            try
            {
                var client = listener.AcceptSocket();
                _ = Threads.Run("broker relay", () => Serve(client));
            }
            catch (Exception error) when (error is SocketException or InvalidOperationException)
            {
                stopping.WaitHandle.WaitOne(100);
            }
        }
    }

    /// <summary>One request at a time, as Kafka serves a connection. Any error closes it, and the client connects again.</summary>
    private void Serve(Socket accepted)
    {
        using (accepted)
        using (var upstream = new Socket(broker.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true })
        {
            try
            {
                clients[accepted] = true;
                accepted.NoDelay = true;
                using FrameSocket client = new(accepted), server = Connect(upstream);
                while (!isDown)
                    Exchange(client, server);
            }
            catch (Exception error) when (error is IOException or SocketException or ObjectDisposedException or ArgumentException)
            {
                accepted.Close();
            }
            finally
            {
                clients.TryRemove(accepted, out _);
            }
        }
    }

    /// <summary>
    /// The mock's listen queue holds five, and TCP backs off for up to a minute when it overflows. So connections are made one at
    /// a time, and an answered request shows that each has left the queue.
    /// </summary>
    private FrameSocket Connect(Socket upstream)
    {
        lock (connecting)
        {
            upstream.Connect(broker);
            upstream.Send(KafkaFrames.ApiVersionsRequest);
            var server = new FrameSocket(upstream);
            server.Read();
            return server;
        }
    }

    private void Exchange(FrameSocket client, FrameSocket server)
    {
        client.Read();
        var (api, version) = KafkaFrames.Kind(client.Frame);
        if (api == ApiKey.Fetch && version <= KafkaFrames.LastFetchVersion)
        {
            LongPoll(client, server, version);
        }
        else if (api == ApiKey.Produce && version <= KafkaFrames.LastProduceVersion)
        {
            var (topic, hasOthers, isAnswered) = KafkaFrames.ReadProduce(client.Frame);
            if (client.Frame.Length > MaxProduceBytes)
                server.Replace(KafkaFrames.RefuseProduce(client.Frame, ErrorCode.MsgSizeTooLarge));
            else
                Ask(client, server);
            signal.Raise(hasOthers ? null : topic);
            // The mock answers even when no acknowledgement was asked for, which Kafka does not.
            if (!isAnswered)
                return;
        }
        else
        {
            Ask(client, server);
        }
        server.ForwardTo(client);
    }

    private void LongPoll(FrameSocket client, FrameSocket server, short version)
    {
        var (start, wait, skips) = (Stopwatch.GetTimestamp(), KafkaFrames.TakeWait(client.Frame), 0);
        while (true)
        {
            var askedAt = signal.Now;
            Ask(client, server);
            var fetched = KafkaFrames.ReadFetched(server.Frame, version);
            // A client that is told to start again pauses first, and by then a busy partition has dropped its new start as well.
            if (skips++ < MaxSkips && KafkaFrames.SkipEvicted(client.Frame, version, fetched))
                continue;
            var left = wait - Stopwatch.GetElapsedTime(start);
            if (left <= TimeSpan.Zero || fetched.Exists(partition => partition.HasRecords || partition.Error != ErrorCode.NoError)
                || !signal.Wait([.. fetched.Select(partition => partition.Topic).Distinct()], askedAt, left, stopping))
                return;
        }
    }

    private static void Ask(FrameSocket client, FrameSocket server)
    {
        client.ForwardTo(server);
        server.Read();
    }
}

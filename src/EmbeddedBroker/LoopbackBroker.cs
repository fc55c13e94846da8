using System.Net;
using System.Runtime.InteropServices;
using LsvStream.Domain.Settings;
using LsvStream.Messaging;

namespace LsvStream.EmbeddedBroker;

/// <summary>librdkafka's mock cluster on loopback, with our topics made. It speaks Kafka's protocol and keeps nothing on disk.</summary>
internal sealed class LoopbackBroker : IDisposable
{
    private const string Host = "127.0.0.1";

    private readonly nint owner = MockApi.NewIdleClient();
    private readonly List<BrokerRelay> relays = [];
    private nint cluster;

    /// <param name="settings">Gives the topic prefix.</param>
    /// <param name="port">The first broker's port; zero takes any that is free.</param>
    /// <param name="brokers">More than one lets a test move leaders.</param>
    public LoopbackBroker(KafkaSettings settings, int port = 0, int brokers = 1)
    {
        cluster = MockApi.NewCluster(owner, brokers);
        try
        {
            MockApi.SetController(cluster, 1);
            MockApi.SetInitialRebalanceDelay(cluster, 0);
            MockApi.Check(MockApi.SetApiVersions(cluster, ApiKey.Produce, 0, KafkaFrames.LastProduceVersion));
            MockApi.Check(MockApi.SetApiVersions(cluster, ApiKey.Fetch, 0, KafkaFrames.LastFetchVersion));
            var signal = new ProduceSignal();
            foreach (var address in Marshal.PtrToStringUTF8(MockApi.Bootstraps(cluster))!.Split(','))
            {
                relays.Add(new(relays.Count == 0 ? port : 0, IPEndPoint.Parse(address), signal));
                MockApi.Advertise(cluster, relays.Count, Host, relays[^1].Port);
            }
            foreach (var topic in Topics.All)
                MockApi.Check(MockApi.CreateTopic(cluster, $"{settings.TopicPrefix}.{topic.Suffix}", topic.Partitions, brokers));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public string Bootstrap => string.Join(',', relays.Select(relay => $"{Host}:{relay.Port}"));

    /// <summary>The mock cluster, for injecting faults through <see cref="MockApi"/>. Its brokers are numbered from 1.</summary>
    public nint Handle => cluster;

    /// <summary>Starts or ends an outage. The mock's own cannot close sockets that a child process has inherited.</summary>
    public void SetDown(int broker, bool down) => relays[broker - 1].SetDown(down);

    public void Dispose()
    {
        if (Interlocked.Exchange(ref cluster, 0) is not (not 0 and var running))
            return;
        relays.ForEach(relay => relay.Dispose());
        MockApi.Destroy(running);
        MockApi.DestroyClient(owner);
    }
}

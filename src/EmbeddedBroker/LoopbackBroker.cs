using LsvStream.Domain.Settings;
using LsvStream.EmbeddedBroker.Protocol;
using LsvStream.EmbeddedBroker.Storage;
using LsvStream.Messaging.Client;

namespace LsvStream.EmbeddedBroker;

/// <summary>A Kafka cluster in this process, on loopback. It speaks Kafka's protocol and keeps nothing on disk.</summary>
/// <remarks>librdkafka's mock cluster cannot stand in here: it neither compacts, deletes nor grows a topic.</remarks>
internal sealed class LoopbackBroker : IDisposable
{
    private readonly List<BrokerNode> nodes = [];
    private readonly Cluster cluster;

    /// <summary>A cluster with no topics.</summary>
    public LoopbackBroker(BrokerSetup setup)
    {
        for (var id = 1; id <= setup.Brokers; id++)
            nodes.Add(new(id, id == 1 ? setup.Port : 0));
        cluster = new(setup, nodes);
        var apis = new ApiTable(cluster);
        nodes.ForEach(node => node.Start(apis));
    }

    public string Bootstrap => string.Join(',', nodes.Select(node => $"{BrokerNode.Host}:{node.Port}"));

    public TopicStore Topics => cluster.Topics;

    public BrokerFaults Faults => cluster.Faults;

    /// <summary>A cluster with the service's topics, as <c>lsv topics</c> would make them.</summary>
    /// <param name="settings">Gives the topics' prefix.</param>
    /// <param name="port">The first broker's port; zero takes any that is free.</param>
    /// <param name="brokers">More than one lets a test move leaders.</param>
    public static LoopbackBroker WithTopics(KafkaSettings settings, int port = 0, int brokers = 1)
    {
        var broker = new LoopbackBroker(new() { Port = port, Brokers = brokers });
        foreach (var topic in Messaging.Topics.All)
        {
            var design = TopicDesign.For(topic, settings, TopicRequest.Default, brokers);
            broker.Topics.Create(design.Name, design.Partitions, brokers, design.Settings);
        }
        return broker;
    }

    /// <summary>Starts or ends an outage of a broker, numbered from 1. Its partitions go to their other replicas.</summary>
    public void SetDown(int broker, bool isDown)
    {
        nodes[broker - 1].IsDown = isDown;
        cluster.ElectLeaders();
    }

    /// <summary>A hung broker keeps its connections and its partitions, and answers nothing.</summary>
    public void SetHung(int broker, bool isHung) => nodes[broker - 1].IsHung = isHung;

    public void SetDelay(int broker, TimeSpan delay) => nodes[broker - 1].Delay = delay;

    public void Dispose() => nodes.ForEach(node => node.Dispose());
}

using System.Runtime.CompilerServices;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using LsvStream.EmbeddedBroker.Protocol;
using LsvStream.EmbeddedBroker.Storage;
using LsvStream.Messaging.Administration;

namespace LsvStream.EmbeddedBroker;

/// <summary>
/// A Kafka cluster in this process, on loopback. It speaks Kafka's protocol and keeps nothing on disk.
/// </summary>
/// <remarks>librdkafka's mock cluster cannot stand in here: it neither compacts, deletes nor grows a topic.</remarks>
internal sealed class LoopbackBroker : IDisposable
{
    private readonly List<BrokerNode> nodes = [];
    private readonly Cluster cluster;

    public LoopbackBroker(BrokerSetup setup)
    {
        try
        {
            for (var id = 1; id <= setup.Brokers; id++)
                nodes.Add(new(id, id == 1 ? setup.Port : 0));
            cluster = new(setup, nodes);
            if (setup.TopicsOf is { } settings)
                MakeTopics(settings);
        }
        catch (FailureException)
        {
            Dispose();
            throw;
        }
        var apis = new ApiTable(cluster);
        nodes.ForEach(node => node.Start(apis));
    }

    /// <summary>A cluster with the service's topics.</summary>
    [OverloadResolutionPriority(1)]
    public LoopbackBroker(KafkaSettings settings, int port = 0, int brokers = 1)
        : this(new BrokerSetup { TopicsOf = settings, Port = port, Brokers = brokers })
    {
    }

    public string Bootstrap => string.Join(',', nodes.Select(node => $"{BrokerNode.Host}:{node.Port}"));

    public TopicStore Topics => cluster.Topics;

    public BrokerFaults Faults => cluster.Faults;

    /// <summary>
    /// Starts or ends an outage of a broker, numbered from 1. Its partitions go to their other replicas.
    /// </summary>
    public void SetDown(int broker, bool isDown)
    {
        nodes[broker - 1].IsDown = isDown;
        cluster.ElectLeaders();
    }

    /// <summary>A hung broker keeps its connections and its partitions, and answers nothing.</summary>
    public void SetHung(int broker, bool isHung) => nodes[broker - 1].IsHung = isHung;

    public void SetDelay(int broker, TimeSpan delay) => nodes[broker - 1].Delay = delay;

    public void Dispose() => nodes.ForEach(node => node.Dispose());

    private void MakeTopics(KafkaSettings settings)
    {
        foreach (var topic in Messaging.Topics.All)
        {
            var design = TopicDesign.For(topic, settings, TopicRequest.Default, nodes.Count);
            var replicas = Math.Min(design.Replicas ?? nodes.Count, nodes.Count);
            if (Topics.Create(design.Name, design.Partitions, replicas, design.Settings) is { IsError: true } refusal)
                throw new FailureException(Failure.BadInput($"Cannot create topic {design.Name}: {refusal.Reason}"));
        }
    }
}

using Confluent.Kafka;
using LsvStream.EmbeddedBroker.Protocol;

namespace LsvStream.EmbeddedBroker.Apis;

/// <summary>Creates, grows and deletes topics.</summary>
internal sealed class TopicAdminApi(Cluster cluster)
{
    // In a request, leaves a count to the broker, whose default is one.
    private const int BrokersChoice = -1;

    public static Error Unauthorized { get; } = new(ErrorCode.TopicAuthorizationFailed, "Authorization failed.");

    /// <summary>The answer of a managed service to a setting that it keeps to itself; null if there is none.</summary>
    public static Error? PolicyRefusal(BrokerFaults faults, IEnumerable<string> settings) =>
        settings.FirstOrDefault(faults.RefusedSettings.Contains) is { } name
            ? new(ErrorCode.PolicyViolation, $"Config property '{name}' may not be set.")
            : null;

    public void Create(Exchange exchange)
    {
        var request = exchange.Request;
        var topics = request.Structs(() => ReadNewTopic(request));
        var validatesOnly = ReadValidatesOnly(request);
        Answer(exchange, topics, topic => topic.Name, topic =>
            PolicyRefusal(cluster.Faults, topic.Settings.Keys)
            ?? cluster.Topics.Create(topic.Name, topic.Partitions, topic.Replicas, topic.Settings, validatesOnly));
    }

    public void Grow(Exchange exchange)
    {
        var request = exchange.Request;
        var topics = request.Structs(() =>
        {
            var topic = (Name: request.Text(), Partitions: request.Int32());
            // Where the client would have the replicas.
            request.Structs(() => request.Values(request.Int32));
            return topic;
        });
        var validatesOnly = ReadValidatesOnly(request);
        Answer(
            exchange, topics, topic => topic.Name,
            topic => cluster.Topics.Grow(topic.Name, topic.Partitions, validatesOnly));
    }

    public void Delete(Exchange exchange)
    {
        var response = exchange.Response;
        response.NoThrottle();
        response.Structs(exchange.Request.Values(exchange.Request.Text) ?? [], name =>
        {
            var isDenied = cluster.Faults.Denies(name, TopicRights.Create);
            response.Text(name);
            response.Error((isDenied ? Unauthorized : cluster.Topics.Delete(name)).Code);
        });
    }

    private static NewTopic ReadNewTopic(WireReader request)
    {
        var name = request.Text();
        var partitions = request.Int32();
        int replicas = request.Int16();
        // Where the client would have the replicas.
        request.Structs(() => (Partition: request.Int32(), Brokers: request.Values(request.Int32)));
        var settings = request.Structs(() => KeyValuePair.Create(request.Text(), request.Text()));
        return new(
            name,
            partitions == BrokersChoice ? 1 : partitions,
            replicas == BrokersChoice ? 1 : replicas,
            settings.DistinctBy(setting => setting.Key).ToDictionary());
    }

    private static bool ReadValidatesOnly(WireReader request)
    {
        // The time-out comes first.
        request.Skip(sizeof(int));
        return request.Bool();
    }

    private void Answer<T>(Exchange exchange, List<T> topics, Func<T, string> nameOf, Func<T, Error> change)
    {
        var response = exchange.Response;
        response.NoThrottle();
        response.Structs(topics, topic =>
        {
            var outcome = cluster.Faults.Denies(nameOf(topic), TopicRights.Create) ? Unauthorized : change(topic);
            response.Text(nameOf(topic));
            response.Error(outcome.Code);
            response.Text(outcome.IsError ? outcome.Reason : null);
        });
    }

    private sealed record NewTopic(string Name, int Partitions, int Replicas, Dictionary<string, string> Settings);
}

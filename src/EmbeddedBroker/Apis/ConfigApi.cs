using Confluent.Kafka;
using Confluent.Kafka.Admin;
using LsvStream.EmbeddedBroker.Protocol;
using LsvStream.EmbeddedBroker.Storage;

namespace LsvStream.EmbeddedBroker.Apis;

/// <summary>Describes and alters the settings of topics. Brokers have none.</summary>
internal sealed class ConfigApi(Cluster cluster)
{
    public void Describe(Exchange exchange)
    {
        var (_, _, request, response, _) = exchange;
        var questions = request.Structs(() => (Resource: ReadResource(request), Names: request.Values(request.Text)));
        response.NoThrottle();
        response.Structs(questions, question =>
        {
            var topic = cluster.Topics.Find(question.Resource.Name);
            var outcome = Refusal(question.Resource)
                ?? new(topic is null ? ErrorCode.UnknownTopicOrPart : ErrorCode.NoError);
            var names = TopicConfigs.Defaults.Keys.Where(name => question.Names?.Contains(name) != false);
            WriteOutcome(response, question.Resource, outcome);
            response.Structs<string>(outcome.IsError ? [] : [.. names], name => WriteSetting(response, topic!, name));
        });
    }

    public void Alter(Exchange exchange)
    {
        var (_, _, request, response, _) = exchange;
        var edits = request.Structs(() =>
            (Resource: ReadResource(request), Changes: request.Structs(() => ReadChange(request))));
        var validatesOnly = request.Bool();
        response.NoThrottle();
        response.Structs(edits, edit =>
        {
            var outcome = Refusal(edit.Resource)
                ?? TopicAdminApi.PolicyRefusal(cluster.Faults, edit.Changes.Select(change => change.Key))
                ?? cluster.Topics.Alter(edit.Resource.Name, edit.Changes, validatesOnly);
            WriteOutcome(response, edit.Resource, outcome);
        });
    }

    private static ConfigResource ReadResource(WireReader request) =>
        new() { Type = (ResourceType)request.Int8(), Name = request.Text() };

    private static KeyValuePair<string, string?> ReadChange(WireReader request)
    {
        var name = request.Text();
        var operation = (AlterConfigOpType)request.Int8();
        var value = request.NullableText();
        return operation switch
        {
            AlterConfigOpType.Set => new(name, value),
            AlterConfigOpType.Delete => new(name, null),
            _ => throw new InvalidDataException("A setting can be set or deleted, but not added to."),
        };
    }

    private static void WriteOutcome(WireWriter response, ConfigResource resource, Error outcome)
    {
        response.Error(outcome.Code);
        response.Text(outcome.IsError ? outcome.Reason : null);
        response.Int8((int)resource.Type);
        response.Text(resource.Name);
    }

    private static void WriteSetting(WireWriter response, StoredTopic topic, string name)
    {
        var source = topic.Settings.ContainsKey(name) ? ConfigSource.DynamicTopicConfig : ConfigSource.DefaultConfig;
        response.Text(name);
        response.Text(topic.Setting(name));
        // It is not read-only. After its source: it is not secret, and has no synonyms.
        response.Bool(false);
        response.Int8((int)source);
        response.Bool(false);
        response.EmptyArray();
    }

    private Error? Refusal(ConfigResource resource)
    {
        if (resource.Type != ResourceType.Topic)
            return new(ErrorCode.InvalidRequest, "Only topics have settings here.");
        return cluster.Faults.Denies(resource.Name, TopicRights.Configure) ? TopicAdminApi.Unauthorized : null;
    }
}

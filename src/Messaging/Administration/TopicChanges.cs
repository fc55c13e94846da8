using Confluent.Kafka;
using Confluent.Kafka.Admin;
using LsvStream.Messaging.Client;

namespace LsvStream.Messaging.Administration;

/// <summary>The admin calls that change topics. Each gives the cluster's answer, and throws for none of them.</summary>
internal sealed class TopicChanges(KafkaCluster cluster)
{
    // A controller can take seconds over many partitions. The request outlasts the operation, to bring its answer.
    private static readonly TimeSpan OperationTimeout = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(30);

    /// <summary>Whether the cluster turned down a setting, and might take the same call with fewer.</summary>
    public static bool RefusesSettings(Error answer) =>
        answer.Code is ErrorCode.InvalidConfig or ErrorCode.PolicyViolation or ErrorCode.InvalidRequest;

    /// <summary>A topic that another process has just made is no error.</summary>
    public async Task<Error> CreateAsync(TopicDesign design, IReadOnlyDictionary<string, string> settings)
    {
        var specification = new TopicSpecification
        {
            Name = design.Name,
            NumPartitions = design.Partitions,
            ReplicationFactor = (short)(design.Replicas ?? -1),
            Configs = settings.ToDictionary(),
        };
        var answer = await AnswerOf(cluster.Admin.CreateTopicsAsync(
            [specification], new() { RequestTimeout = RequestTimeout, OperationTimeout = OperationTimeout }));
        return answer.Code == ErrorCode.TopicAlreadyExists ? ErrorCode.NoError : answer;
    }

    public Task<Error> GrowAsync(string name, int partitions) => AnswerOf(cluster.Admin.CreatePartitionsAsync(
        [new PartitionsSpecification { Topic = name, IncreaseTo = partitions }],
        new() { RequestTimeout = RequestTimeout, OperationTimeout = OperationTimeout }));

    /// <summary>Sets these settings, and leaves the topic's others as they are.</summary>
    public Task<Error> SetAsync(string name, IEnumerable<KeyValuePair<string, string>> settings)
    {
        var entries = settings.Select(setting =>
            new ConfigEntry
            {
                Name = setting.Key,
                Value = setting.Value,
                IncrementalOperation = AlterConfigOpType.Set
            });
        return AnswerOf(cluster.Admin.IncrementalAlterConfigsAsync(
            new() { [new ConfigResource { Type = ResourceType.Topic, Name = name }] = [.. entries] },
            new() { RequestTimeout = RequestTimeout }));
    }

    private static async Task<Error> AnswerOf(Task call)
    {
        try
        {
            await call;
            return ErrorCode.NoError;
        }
        catch (KafkaException refusal)
        {
            return refusal switch
            {
                CreateTopicsException created => created.Results[0].Error,
                CreatePartitionsException grown => grown.Results[0].Error,
                IncrementalAlterConfigsException altered => altered.Results[0].Error,
                _ => refusal.Error,
            };
        }
    }
}

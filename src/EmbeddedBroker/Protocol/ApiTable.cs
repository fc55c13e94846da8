using Confluent.Kafka;
using LsvStream.EmbeddedBroker.Apis;
using LsvStream.EmbeddedBroker.Groups;

namespace LsvStream.EmbeddedBroker.Protocol;

/// <summary>Which requests the broker answers, in which versions, and who answers each.</summary>
internal sealed class ApiTable
{
    private const int Never = int.MaxValue;

    private readonly Dictionary<ApiKey, Api> apis;

    public ApiTable(Cluster cluster)
    {
        var produce = new ProduceApi(cluster);
        var fetch = new FetchApi(cluster);
        var admin = new TopicAdminApi(cluster);
        var configs = new ConfigApi(cluster);
        var coordinator = new GroupCoordinator(cluster);
        var groups = new GroupApi(cluster, coordinator);
        var offsets = new CommittedOffsetApi(cluster, coordinator);
        apis = new()
        {
            [ApiKey.Produce] = new(0, 8, produce.Produce),
            [ApiKey.Fetch] = new(4, 11, fetch.Fetch),
            [ApiKey.ListOffsets] = new(1, 5, fetch.ListOffsets),
            [ApiKey.Metadata] = new(1, 12, new MetadataApi(cluster).Answer, FlexibleFrom: 9),
            [ApiKey.OffsetCommit] = new(2, 9, offsets.Commit, FlexibleFrom: 8),
            [ApiKey.OffsetFetch] = new(1, 9, offsets.Fetch, FlexibleFrom: 6),
            [ApiKey.FindCoordinator] = new(0, 2, groups.FindCoordinator),
            [ApiKey.JoinGroup] = new(0, 5, groups.Join),
            [ApiKey.Heartbeat] = new(0, 3, groups.Heartbeat),
            [ApiKey.LeaveGroup] = new(0, 2, groups.Leave),
            [ApiKey.SyncGroup] = new(0, 3, groups.Sync),
            [ApiKey.ApiVersions] = new(0, 3, ListVersions, FlexibleFrom: 3),
            [ApiKey.CreateTopics] = new(2, 4, admin.Create),
            [ApiKey.DeleteTopics] = new(1, 3, admin.Delete),
            [ApiKey.InitProducerId] = new(0, 1, produce.InitProducerId),
            [ApiKey.OffsetForLeaderEpoch] = new(2, 2, fetch.OffsetForLeaderEpoch),
            [ApiKey.AddPartitionsToTxn] = new(0, 1, ProduceApi.AddPartitionsToTransaction),
            [ApiKey.EndTxn] = new(0, 1, ProduceApi.EndTransaction),
            [ApiKey.DescribeConfigs] = new(1, 2, configs.Describe),
            [ApiKey.CreatePartitions] = new(0, 1, admin.Grow),
            [ApiKey.IncrementalAlterConfigs] = new(0, 0, configs.Alter),
            [ApiKey.ConsumerGroupHeartbeat] = new(0, 1, groups.ConsumerHeartbeat, FlexibleFrom: 0),
        };
    }

    /// <summary>Writes the response to a request, and says whether to send it.</summary>
    /// <exception cref="InvalidDataException">The request is not one of ours. Kafka closes the connection.</exception>
    public bool Answer(int broker, WireReader request, WireWriter response, CancellationToken stopping)
    {
        var key = (ApiKey)request.Int16();
        var version = request.Int16();
        var correlationId = request.Int32();
        // The client's id, whose length is never a varint.
        request.NullableText();
        response.Int32(correlationId);
        var api = apis.GetValueOrDefault(key) ?? throw new InvalidDataException($"Request {key} is not supported.");
        var isSupported = version >= api.FirstVersion && version <= api.LastVersion;
        if (!isSupported && key != ApiKey.ApiVersions)
            throw new InvalidDataException($"Version {version} of request {key} is not supported.");

        request.IsFlexible = isSupported && version >= api.FlexibleFrom;
        response.IsFlexible = request.IsFlexible;
        request.SkipTags();
        // A client reads this response before it knows the versions, so its header never has tags.
        if (key != ApiKey.ApiVersions)
            response.EndStruct();
        var exchange = new Exchange(broker, version, request, response, stopping);
        api.Answer(exchange);
        response.EndStruct();
        return exchange.IsAnswered;
    }

    /// <summary>A version that is too new is answered in version 0, and the client then asks again.</summary>
    private void ListVersions(Exchange exchange)
    {
        var response = exchange.Response;
        var isSupported = exchange.Version <= apis[ApiKey.ApiVersions].LastVersion;
        response.Error(isSupported ? ErrorCode.NoError : ErrorCode.UnsupportedVersion);
        response.Structs(apis, api =>
        {
            response.Int16((int)api.Key);
            response.Int16(api.Value.FirstVersion);
            response.Int16(api.Value.LastVersion);
        });
        if (isSupported)
            exchange.ThrottleFrom(1);
    }

    private sealed record Api(int FirstVersion, int LastVersion, Action<Exchange> Answer, int FlexibleFrom = Never);
}

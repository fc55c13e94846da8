namespace LsvStream.EmbeddedBroker;

/// <summary>The requests of the Kafka protocol that the broker answers, by Kafka's numbers.</summary>
internal enum ApiKey : short
{
    Produce = 0,
    Fetch = 1,
    ListOffsets = 2,
    Metadata = 3,
    OffsetCommit = 8,
    OffsetFetch = 9,
    FindCoordinator = 10,
    JoinGroup = 11,
    Heartbeat = 12,
    LeaveGroup = 13,
    SyncGroup = 14,
    ApiVersions = 18,
    CreateTopics = 19,
    DeleteTopics = 20,
    InitProducerId = 22,
    OffsetForLeaderEpoch = 23,
    AddPartitionsToTxn = 24,
    EndTxn = 26,
    DescribeConfigs = 32,
    CreatePartitions = 37,
    IncrementalAlterConfigs = 44,
    ConsumerGroupHeartbeat = 68,
}

using Confluent.Kafka;

namespace LsvStream.EmbeddedBroker.Tests;

/// <summary>Plain librdkafka clients of a broker, which know nothing of the service.</summary>
internal static class Clients
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    public static IProducer<string?, string?> Producer(this LoopbackBroker broker, ProducerConfig? config = null)
    {
        config ??= new();
        config.BootstrapServers = broker.Bootstrap;
        config.LingerMs ??= 0;
        return new ProducerBuilder<string?, string?>(config).SetLogHandler((_, _) => { }).Build();
    }

    public static IConsumer<string?, string?> Consumer(this LoopbackBroker broker, ConsumerConfig? config = null)
    {
        config ??= new();
        config.BootstrapServers = broker.Bootstrap;
        config.GroupId = "group";
        config.EnableAutoCommit = false;
        config.FetchWaitMaxMs ??= 50;
        config.AutoOffsetReset ??= AutoOffsetReset.Earliest;
        return new ConsumerBuilder<string?, string?>(config).SetLogHandler((_, _) => { }).Build();
    }

    public static IAdminClient Admin(this LoopbackBroker broker) =>
        new AdminClientBuilder(new AdminClientConfig { BootstrapServers = broker.Bootstrap }).Build();

    public static Task<DeliveryResult<string?, string?>> SendAsync(
        this IProducer<string?, string?> producer, string topic, string? key, string? value) => producer.ProduceAsync(
            new TopicPartition(topic, 0), new() { Key = key, Value = value }, TestContext.Current.CancellationToken);

    /// <summary>Every record of a topic's first partition, with checksums checked.</summary>
    public static List<ConsumeResult<string?, string?>> ReadAll(this LoopbackBroker broker, string topic)
    {
        using var consumer = broker.Consumer(new() { EnablePartitionEof = true, CheckCrcs = true });
        consumer.Assign(new TopicPartitionOffset(topic, 0, Offset.Beginning));
        List<ConsumeResult<string?, string?>> records = [];
        while (true)
        {
            var next = consumer.Consume(Patience);
            Assert.NotNull(next);
            if (next.IsPartitionEOF)
                return records;
            records.Add(next);
        }
    }
}

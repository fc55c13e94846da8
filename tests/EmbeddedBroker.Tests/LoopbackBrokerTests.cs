using Confluent.Kafka;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.Tests;

namespace LsvStream.EmbeddedBroker.Tests;

public sealed class LoopbackBrokerTests : IDisposable
{
    private readonly LoopbackBroker broker = new(new());

    [Fact]
    public async Task A_write_wakes_a_fetch_that_would_wait_five_minutes()
    {
        var settings = new ConsumerConfig
        {
            BootstrapServers = broker.Bootstrap,
            GroupId = "g",
            EnableAutoCommit = false,
            FetchWaitMaxMs = 290_000,
            SocketTimeoutMs = 300_000,
        };
        using var consumer = new ConsumerBuilder<Ignore, string>(settings).Build();
        using var producer = new ProducerBuilder<Null, string>(new ProducerConfig { BootstrapServers = broker.Bootstrap })
            .Build();
        consumer.Assign(new TopicPartitionOffset("lsv.rejects", 0, 0));

        foreach (var text in new[] { "one", "two" })
        {
            Assert.Null(consumer.Consume(300));
            await producer.ProduceAsync("lsv.rejects", new() { Value = text }, TestContext.Current.CancellationToken);
            Assert.Equal(text, consumer.Consume(TimeSpan.FromSeconds(60))?.Message.Value);
        }
    }

    [Fact]
    public async Task A_quiet_key_survives_a_busy_one_that_overflows_their_partition()
    {
        await using var instance = new Instance(broker, add: services => services.AddRunning<EvictionGuard>());
        await instance.WriteAsync("quiet");
        await Eventually.TrueAsync(() => instance.Get<EvictionGuard>().Seen == 1, "the guard to read it");
        var noise = new byte[250_000];
        for (var sequence = 1L; sequence <= 40; sequence++)
        {
            Random.Shared.NextBytes(noise);
            var busy = Instance.Status(Convert.ToBase64String(noise), sequence) with
            { Pair = CurrencyPair.Parse("USDJPY").Value };
            await instance.Get<TopicWriter>().WriteAsync(
                Topics.Status, "USDJPY", Topics.Status.Serialize(busy), new Headers().With(RecordHeaders.Sequence, sequence),
                TestContext.Current.CancellationToken);
        }

        await Eventually.TrueAsync(async () => (await instance.LogAsync()).Exists(status => status.Reason == "quiet"), () => "the copy");
        Assert.InRange((await instance.LogAsync()).Count, 2, 25);
    }

    [Fact]
    public async Task A_reader_of_an_evicted_offset_is_given_the_oldest_that_remains()
    {
        using var producer = new ProducerBuilder<Null, byte[]>(new ProducerConfig { BootstrapServers = broker.Bootstrap })
            .Build();
        for (var i = 0; i < 12; i++)
            await producer.ProduceAsync("lsv.rejects", new() { Value = new byte[900_000] }, TestContext.Current.CancellationToken);
        var settings = new ConsumerConfig { BootstrapServers = broker.Bootstrap, GroupId = "g", AutoOffsetReset = AutoOffsetReset.Error };
        using var consumer = new ConsumerBuilder<Ignore, Ignore>(settings).Build();

        consumer.Assign([new TopicPartitionOffset("lsv.status", 0, 0), new TopicPartitionOffset("lsv.rejects", 0, 1)]);

        Assert.Equal(7, consumer.Consume(TimeSpan.FromSeconds(60)).Offset);
    }

    [Fact]
    public async Task A_write_that_would_evict_its_whole_partition_is_refused_and_its_neighbours_can_be_read()
    {
        var writing = new ProducerConfig { BootstrapServers = broker.Bootstrap, MessageMaxBytes = 10_000_000 };
        using var producer = new ProducerBuilder<Null, byte[]>(writing).Build();
        var partition = new TopicPartition("lsv.quotes.fx", 0);
        Task Send(int bytes) => producer.ProduceAsync(partition, new() { Value = new byte[bytes] }, TestContext.Current.CancellationToken);

        await Send(1);
        var refusal = await Assert.ThrowsAsync<ProduceException<Null, byte[]>>(() => Send(6_000_000));
        await Send(2_500_000);
        await Send(2_600_000);

        Assert.Equal(ErrorCode.MsgSizeTooLarge, refusal.Error.Code);
        var reading = new ConsumerConfig { BootstrapServers = broker.Bootstrap, GroupId = "g" };
        using var consumer = new ConsumerBuilder<Null, byte[]>(reading).Build();
        consumer.Assign(new TopicPartitionOffset(partition, Offset.Beginning));
        Assert.All([1, 2_500_000, 2_600_000], size => Assert.Equal(size, consumer.Consume(TimeSpan.FromSeconds(60)).Message.Value.Length));
    }

    [Fact]
    public void A_port_in_use_is_named()
    {
        var port = new Uri($"tcp://{broker.Bootstrap}").Port;

        var error = Assert.Throws<FailureException>(() => new LoopbackBroker(new(), port));

        Assert.Contains($"port {port}: it is already in use", error.Message, StringComparison.Ordinal);
    }

    public void Dispose() => broker.Dispose();
}

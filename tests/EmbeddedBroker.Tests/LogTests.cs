using System.Net.Sockets;
using Confluent.Kafka;
using LsvStream.Domain.Primitives;
using LsvStream.EmbeddedBroker.Storage;

namespace LsvStream.EmbeddedBroker.Tests;

public sealed class LogTests : IDisposable
{
    private const string Plain = "lsv.rejects";
    private const string Compacted = "lsv.status";

    private readonly LoopbackBroker broker = new(new());

    [Fact]
    public async Task A_write_wakes_a_fetch_that_would_wait_five_minutes()
    {
        using var consumer = broker.Consumer(new() { FetchWaitMaxMs = 290_000, SocketTimeoutMs = 300_000 });
        using var producer = broker.Producer();
        consumer.Assign(new TopicPartitionOffset(Plain, 0, 0));

        foreach (var text in new[] { "one", "two" })
        {
            Assert.Null(consumer.Consume(300));
            await producer.SendAsync(Plain, null, text);
            Assert.Equal(text, consumer.Consume(Clients.Patience)?.Message.Value);
        }
    }

    [Theory]
    [InlineData(CompressionType.None)]
    [InlineData(CompressionType.Gzip)]
    [InlineData(CompressionType.Lz4)]
    [InlineData(CompressionType.Zstd)]
    public async Task Compaction_keeps_each_key_s_last_record_at_its_offset(CompressionType codec)
    {
        var random = new Random(7);
        List<(string? Key, string? Value)> sent =
        [
            .. from index in Enumerable.Range(0, 300)
               select ($"key {random.Next(40)}", random.Next(5) == 0 ? null : $"{index} {new string('x', 99)}"),
            ("last", null),
        ];
        using var producer = broker.Producer(new() { CompressionType = codec, LingerMs = 20, BatchNumMessages = 25 });
        await Task.WhenAll(sent.Select(record => producer.SendAsync(Compacted, record.Key, record.Value)));
        var latest = sent.Index().GroupBy(record => record.Item.Key, (_, all) => all.Last()).Order().ToList();

        broker.Topics.Compact(Compacted);
        Assert.Equal(latest, Read());
        broker.Topics.Compact(Compacted, dropTombstones: true);
        Assert.Equal(latest.Where(record => record.Item.Value is not null), Read());

        List<(int, (string?, string?))> Read() => broker.ReadAll(Compacted)
            .ConvertAll(record => ((int)record.Offset.Value, (record.Message.Key, record.Message.Value)));
    }

    [Fact]
    public async Task A_busy_key_is_compacted_unasked_and_a_quiet_one_survives()
    {
        const int writes = 40;
        using var producer = broker.Producer();
        await producer.SendAsync(Compacted, "quiet", "stands");
        for (var write = 0; write < writes; write++)
            await producer.SendAsync(Compacted, "busy", new string('x', 250_000));

        await Eventually.TrueAsync(() => broker.ReadAll(Compacted).Count < writes, "compaction");
        Assert.Equal("stands", broker.ReadAll(Compacted)[0].Message.Value);
    }

    [Fact]
    public async Task An_offset_past_retention_is_out_of_range()
    {
        const int size = 900_000;
        using var producer = broker.Producer();
        for (var bytes = 0; bytes <= PartitionLog.RetainedBytes; bytes += size)
            await producer.SendAsync(Plain, null, new string('x', size));
        using var consumer = broker.Consumer(new() { AutoOffsetReset = AutoOffsetReset.Error });

        consumer.Assign(new TopicPartitionOffset(Plain, 0, 0));

        var error = Assert.Throws<ConsumeException>(() => consumer.Consume(Clients.Patience));
        Assert.Contains("out of range", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_write_that_is_too_large_is_refused_and_its_neighbours_stand()
    {
        using var producer = broker.Producer(new() { MessageMaxBytes = 10_000_000 });

        await producer.SendAsync(Plain, null, "small");
        var refusal = await Assert.ThrowsAsync<ProduceException<string?, string?>>(
            () => producer.SendAsync(Plain, null, new string('x', 3_000_000)));
        await producer.SendAsync(Plain, null, new string('x', 2_500_000));

        Assert.Equal(ErrorCode.MsgSizeTooLarge, refusal.Error.Code);
        Assert.Equal([5, 2_500_000], broker.ReadAll(Plain).Select(record => record.Message.Value!.Length));
    }

    [Fact]
    public async Task An_idempotent_producer_s_retries_keep_their_order()
    {
        using var producer = broker.Producer(new() { EnableIdempotence = true, BatchNumMessages = 3 });
        var texts = Enumerable.Range(0, 30).Select(index => $"{index}").ToList();
        await producer.SendAsync(Plain, null, texts[0]);
        broker.Faults.FailNext(ApiKey.Produce, ErrorCode.NotEnoughReplicas);

        await Task.WhenAll(texts.Skip(1).Select(text => producer.SendAsync(Plain, null, text)));

        Assert.Equal(texts, broker.ReadAll(Plain).Select(record => record.Message.Value));
    }

    [Fact]
    public async Task A_committed_transaction_can_be_read()
    {
        using var producer = broker.Producer(new() { TransactionalId = "desk" });
        producer.InitTransactions(Clients.Patience);
        producer.BeginTransaction();
        await producer.SendAsync(Plain, null, "inside");
        producer.CommitTransaction(Clients.Patience);

        Assert.Equal("inside", Assert.Single(broker.ReadAll(Plain)).Message.Value);
    }

    [Fact]
    public async Task Writes_go_on_without_one_broker_of_three_and_stop_without_two()
    {
        using var three = new LoopbackBroker(new(), brokers: 3);
        three.SetDown(1, true);
        using var producer = three.Producer(new() { MessageSendMaxRetries = 0 });
        await producer.SendAsync(Compacted, "key", "value");

        three.SetDown(3, true);

        var refusal = await Assert.ThrowsAsync<ProduceException<string?, string?>>(
            () => producer.SendAsync(Compacted, "key", "value"));
        Assert.Equal(ErrorCode.NotEnoughReplicas, refusal.Error.Code);
    }

    [Theory]
    [InlineData("7FFFFFFF")]
    [InlineData("0000000A7F000000000000000000")]
    [InlineData("0000000E0003000100000001FFFF7FFFFFFF")]
    public async Task A_request_that_is_not_Kafka_s_closes_only_its_own_connection(string hex)
    {
        var address = new Uri($"tcp://{broker.Bootstrap}");
        using var socket = new TcpClient(address.Host, address.Port);

        socket.Client.Send(Convert.FromHexString(hex));

        Assert.Equal(0, socket.Client.Receive(new byte[1]));
        using var producer = broker.Producer();
        Assert.Equal(0, (await producer.SendAsync(Plain, null, "still here")).Offset.Value);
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

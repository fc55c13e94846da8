using System.Collections.Immutable;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using LsvStream.EmbeddedBroker;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.Ownership;
using LsvStream.Messaging.State;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace LsvStream.Messaging.Tests;

/// <summary>The smallest role there can be: it owns pairs and writes their statuses.</summary>
internal sealed class Instance : IAsyncDisposable
{
    public static readonly CurrencyPair EurUsd = CurrencyPair.Parse("EURUSD").Value;

    private readonly IHost host;
    private readonly CancellationTokenSource stop = new();
    private readonly Task running;

    public Instance(LoopbackBroker broker, Dictionary<string, string>? consumer =
        null, Action<IServiceCollection>? add = null)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        add?.Invoke(builder.Services);
        var settings = new LsvSettings { Kafka = new() { Consumer = (consumer ?? []).ToImmutableDictionary() } };
        builder.Services.AddMessaging(broker.Bootstrap, settings).AddTable(Topics.Status);
        host = builder.Build();
        Table = Get<TopicTable<PairStatus>>();
        Ownership = Get<Groups>().SharePairs("test", Topics.Markets, Table);
        Writer = Get<Groups>().Writer(Ownership, Table);
        host.Start();
        running = Ownership.RunAsync(stop.Token);
    }

    public TopicTable<PairStatus> Table { get; }

    public PairOwnership Ownership { get; }

    public OwnedTopic<PairStatus> Writer { get; }

    public static PairStatus Status(string reason, long sequence = 0) =>
        new(EurUsd, sequence, PairState.Waiting, reason, default);

    public T Get<T>()
        where T : notnull => host.Services.GetRequiredService<T>();

    public Task<Lease> LeaseAsync() => Eventually.FoundAsync(() => Ownership.LeaseOf(EurUsd), "the lease");

    public async Task<PairStatus> WriteAsync(string reason) =>
        await Writer.WriteAsync(await LeaseAsync(), Status(reason), MessageContext.None);

    /// <summary>Writes as another instance would, with a sequence number of its choosing.</summary>
    public Task WriteAsStrangerAsync(string reason, long sequence) => Get<TopicWriter>().WriteAsync(
        Topics.Status, "EURUSD", MarketJson.Serialize(Status(reason, sequence)),
        MessageContext.None.ToHeaders().With(RecordHeaders.Sequence, sequence).With(RecordHeaders.Pair, "EURUSD")
            .With(RecordHeaders.Writer, "x"), stop.Token);

    /// <summary>Every status on the topic in log order, so that the last is what compaction would keep.</summary>
    public async Task<List<PairStatus>> LogAsync()
    {
        using var reader = new TopicReader(Get<KafkaCluster>(), [Topics.Status]);
        var ends = await reader.EndsAsync(stop.Token);
        List<PairStatus> log = [];
        while (!reader.HasReached(ends))
        {
            if (reader.Read(TopicReader.PollInterval) is { } record)
                log.Add(Topics.Status.Read(record).Value);
        }
        return log;
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await running;
        await host.StopAsync();
        host.Dispose();
        stop.Dispose();
    }
}

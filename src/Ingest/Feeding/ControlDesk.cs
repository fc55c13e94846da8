using LsvStream.Domain.Controls;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging;
using LsvStream.Messaging.Administration;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.State;
using Prometheus;

namespace LsvStream.Ingest.Feeding;

/// <summary>Gives, lists and takes back controls from outside the service. It gives up on a silent broker.</summary>
internal sealed class ControlDesk
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly KafkaCluster cluster;
    private readonly TopicWriter writer;

    private ControlDesk(KafkaCluster cluster)
    {
        this.cluster = cluster;
        writer = new(cluster, Metrics.WithCustomRegistry(Metrics.NewCustomRegistry()));
    }

    /// <exception cref="FailureException">There is no topic of controls.</exception>
    public static async Task<ControlDesk> OpenAsync(KafkaCluster cluster) =>
        await new TopicAdmin(cluster).EnsureAsync([Topics.Controls]) is { } problem
            ? throw new FailureException(Failure.BadInput($"{problem}."))
            : new(cluster);

    /// <exception cref="FailureException">There is no room for it.</exception>
    public async Task GiveAsync(Control control, CancellationToken cancellation)
    {
        if (GivenControl.Refusal(await ReadAsync(cancellation), control) is { } refusal)
            throw new FailureException(refusal);
        await WriteAsync(control.Id, ControlJson.Serialize(control), cancellation);
    }

    /// <exception cref="FailureException">No such control is in force, so the id is likely misspelt.</exception>
    public async Task TakeBackAsync(string id, CancellationToken cancellation)
    {
        if (!(await ReadAsync(cancellation)).Exists(entry => entry.Value?.Id == id))
            throw new FailureException(Failure.BadInput($"No control {UserText.Quote(id)} is in force."));
        await WriteAsync(id, null, cancellation);
    }

    public async Task<List<GivenControl>> ListAsync(CancellationToken cancellation) =>
        GivenControl.InForce(await ReadAsync(cancellation));

    private Task<List<TopicEntry<Control>>> ReadAsync(CancellationToken cancellation) => PatientlyAsync(async limited =>
    {
        var values = new LatestValues<Control>(Topics.Controls, long.MaxValue);
        using var reader = new TopicReader(cluster, [Topics.Controls]);
        var ends = await reader.EndsAsync(limited);
        while (!reader.HasReached(ends))
        {
            limited.ThrowIfCancellationRequested();
            if (reader.Read(TopicReader.CatchUpInterval) is { } record)
                values.Apply(record);
            reader.MarkRead();
        }
        return values.Entries.ToList();
    }, cancellation);

    private Task<bool> WriteAsync(string id, byte[]? value, CancellationToken cancellation) =>
        PatientlyAsync(async limited =>
        {
            await writer.WriteAsync(Topics.Controls, id, value, null, limited);
            return true;
        }, cancellation);

    private async Task<T> PatientlyAsync<T>(Func<CancellationToken, Task<T>> work, CancellationToken cancellation)
    {
        using var limited = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limited.CancelAfter(Patience);
        try
        {
            return await work(limited.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new FailureException(Failure.BadInput(
                $"Kafka at {cluster.Bootstrap} did not answer about {cluster.NameOf(Topics.Controls)}. "
                + $"`lsv control list` shows what is in force. {cluster.LastError}"));
        }
    }
}

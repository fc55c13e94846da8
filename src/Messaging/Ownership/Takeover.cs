using LsvStream.Messaging.Health;
using LsvStream.Messaging.Running;
using LsvStream.Messaging.State;

namespace LsvStream.Messaging.Ownership;

/// <summary>What an instance must have done before it asks for pairs, and before it works on one.</summary>
internal sealed class Takeover(IReadOnlyList<ITopicTable> tables, BrokerWatch watch, Readiness readiness)
{
    /// <summary>Pairs that were taken before the restore would have no working owner until its end.</summary>
    public Task PrepareAsync(CancellationToken stopping) =>
        Task.WhenAll(tables.Select(table => table.Restored).Append(readiness.Prepared)).WaitAsync(stopping);

    /// <summary>Reads all that the former owner can have seen, in partitions that were only just added too.</summary>
    public async Task CatchUpAsync(CancellationToken stopping)
    {
        await watch.SurveyedAsync(stopping);
        await Task.WhenAll(tables.Select(table => table.CatchUpAsync(stopping)));
    }
}

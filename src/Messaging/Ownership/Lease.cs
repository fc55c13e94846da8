using LsvStream.Domain.Primitives;

namespace LsvStream.Messaging.Ownership;

/// <summary>The right to write for some pairs, from when a partition is gained until it is lost. A regained one is a new lease.</summary>
/// <param name="covers">Which pairs.</param>
/// <param name="isStalled">Whether the process has been stopped for so long that the group has given its partitions away.</param>
/// <param name="lost">Cancelled on loss.</param>
internal sealed class Lease(Func<CurrencyPair, bool> covers, Func<bool> isStalled, CancellationToken lost)
{
    /// <summary>Tells this owner's records from any other's.</summary>
    public string Id { get; } = Guid.NewGuid().ToString("N")[..16];

    public CancellationToken Lost => lost;

    public bool IsHeld => !lost.IsCancellationRequested && !isStalled();

    public bool Covers(CurrencyPair pair) => covers(pair);

    public void ThrowIfLost()
    {
        if (!IsHeld)
            throw new OperationCanceledException("The lease was lost.", lost);
    }
}

using LsvStream.Domain.Primitives;

namespace LsvStream.Messaging.Ownership;

/// <summary>The right to write for some pairs while a partition is held. A regained one is a new lease.</summary>
/// <param name="covers">Which pairs.</param>
/// <param name="isStalled">Whether the process was stopped for so long that the group has given it up.</param>
/// <param name="lost">Cancelled on loss.</param>
internal sealed class Lease(Func<CurrencyPair, bool> covers, Func<bool> isStalled, CancellationToken lost)
{
    private const int IdDigits = 16;

    /// <summary>Tells this owner's records from any other's.</summary>
    public string Id { get; } = Guid.NewGuid().ToString("N")[..IdDigits];

    public CancellationToken Lost => lost;

    public bool IsHeld => !lost.IsCancellationRequested && !isStalled();

    public bool Covers(CurrencyPair pair) => covers(pair);

    public void ThrowIfLost()
    {
        if (!IsHeld)
            throw new OperationCanceledException("The lease was lost.", lost);
    }
}

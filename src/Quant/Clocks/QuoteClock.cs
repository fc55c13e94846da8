using LsvStream.Domain.Clocks;
using LsvStream.Domain.Conventions;

namespace LsvStream.Quant.Clocks;

/// <summary>The time that a quoted vol is multiplied by, which is also its expiry's model time.</summary>
/// <param name="Now">The time of the latest quote.</param>
/// <param name="Cut">The cut of the quotes.</param>
/// <param name="VolTime">How the time to an expiry is counted.</param>
internal sealed record QuoteClock(DateTimeOffset Now, Cut Cut, VolTime VolTime)
{
    // In its last minute an expiry is too short for the solvers' grids, and its options take the next one's vol.
    private static readonly TimeSpan ShortestLife = TimeSpan.FromMinutes(1);

    public DateOnly Valuation { get; } = FxDay.ValuationDate(Now);

    /// <summary>The instant from which <see cref="VolYears"/> counts: whole days run from cut to cut.</summary>
    public DateTimeOffset Origin => IsExact ? Now : Cut.On(Valuation);

    public bool IsExact => VolTime == VolTime.Exact;

    public double VolYears(DateOnly expiry) =>
        IsExact ? (Cut.On(expiry) - Now).TotalDays / DayCounts.DaysInYear : Valuation.YearsTo(expiry);

    /// <summary>Whether a vol for that expiry still says something of the future.</summary>
    public bool IsLive(DateOnly expiry) => (IsExact || expiry > Valuation) && Cut.On(expiry) - Now >= ShortestLife;
}

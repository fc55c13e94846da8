using System.Collections.Immutable;

namespace LsvStream.Domain.Trades;

/// <summary>A trade that reads the exchange rate on each of a list of dates.</summary>
public abstract record ScheduledTrade : Trade
{
    private protected ScheduledTrade()
    {
    }

    /// <summary>The fixing dates, rising, past ones included. At most 2,000.</summary>
    public required ImmutableArray<DateOnly> Fixings { get; init; }

    internal override ImmutableArray<DateOnly> FixingDates => Fixings;
}

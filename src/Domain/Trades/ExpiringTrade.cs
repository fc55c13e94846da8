using System.Collections.Immutable;

namespace LsvStream.Domain.Trades;

/// <summary>A trade with one payment, at its expiry.</summary>
public abstract record ExpiringTrade : Trade
{
    private protected ExpiringTrade()
    {
    }

    /// <summary>The expiry date.</summary>
    public required DateOnly Expiry { get; init; }

    /// <summary>The day of payment. Default: the expiry's spot date.</summary>
    public DateOnly? Delivery { get; init; }

    /// <summary>Whether the product was bought or sold. Default: as the sign of the notional says.</summary>
    public TradeSide? Side { get; init; }

    internal override ImmutableArray<DateOnly> FixingDates => [Expiry];

    internal override DateOnly? OwnDelivery => Delivery;

    internal override TradeSide? LongOrShort => Side;
}

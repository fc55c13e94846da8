namespace LsvStream.Domain.Trades;

/// <summary>A trade with one payment, which all its fixings decide.</summary>
public abstract record AveragingTrade : ScheduledTrade
{
    private protected AveragingTrade()
    {
    }

    /// <summary>The day of payment. Default: the last fixing's spot date.</summary>
    public DateOnly? Delivery { get; init; }

    /// <summary>Whether the product was bought or sold. Default: as the sign of the notional says.</summary>
    public TradeSide? Side { get; init; }

    internal override DateOnly? OwnDelivery => Delivery;

    internal override TradeSide? LongOrShort => Side;
}

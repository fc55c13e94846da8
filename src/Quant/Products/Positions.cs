using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Products.Lifecycle;

namespace LsvStream.Quant.Products;

/// <summary>Applies a trade's past to its terms. Each product's file in this folder adds its own case.</summary>
internal sealed partial class Positions(Timeline timeline, Today today) : IProductCases<Result<Position>>
{
    private Timeline Timeline => timeline;

    private Today Today => today;

    private static int SignOf(OptionType type) => type == OptionType.Call ? 1 : -1;

    /// <summary>A trade whose one payment, of a domestic amount, has been decided.</summary>
    private Position Expired(double amount) => new(TradeState.Expired)
    {
        Known = amount * Timeline.End.DomesticDiscount,
        IsPaid = Timeline.IsPaid(Timeline.End),
    };
}

using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Domain.Models;

/// <summary>One touch of the fit. Prices are shares of the payout, at the spot of the quote.</summary>
public sealed record FittedTouch
{
    /// <summary>The quoted tenor, such as <c>6M</c>.</summary>
    public required string Tenor { get; init; }

    /// <summary>Whether it pays for a touch or for none.</summary>
    public TouchProduct Product { get; init; }

    /// <summary>The barrier below spot.</summary>
    public double? Lower { get; init; }

    /// <summary>The barrier above spot.</summary>
    public double? Upper { get; init; }

    /// <summary>The currency of the payout and of the prices.</summary>
    public required Currency PayoutCurrency { get; init; }

    /// <summary>The spot that it was quoted at.</summary>
    public double Spot { get; init; }

    /// <summary>The expiry date.</summary>
    public DateOnly Expiry { get; init; }

    /// <summary>Years to expiry.</summary>
    public double Time { get; init; }

    /// <summary>The quoted price.</summary>
    public double MarketPrice { get; init; }

    /// <summary>The price under the published model.</summary>
    public double ModelPrice { get; init; }

    /// <summary>The share of the smiles' vol of variance that holds from the touch expiry before to this one.</summary>
    public double Mixing { get; init; }
}

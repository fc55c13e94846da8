using System.Collections.Immutable;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Claims;
using LsvStream.Quant.Products.Payoffs;

namespace LsvStream.Quant.Products.Lifecycle;

/// <summary>A unit of a trade once its past is applied: a known value, plus what is still left to chance.</summary>
/// <param name="State">Where the trade is in its life.</param>
internal sealed record Position(TradeState State)
{
    /// <summary>The move of spot, as a share of itself, that gives the slope of a payout which is due.</summary>
    private const double SlopeStep = 1e-7;

    /// <summary>What needs no model. A trade that is over keeps the value of its last day.</summary>
    public double Known { get; init; }

    /// <summary>The derivative of <see cref="Known"/> in spot.</summary>
    public double KnownDelta { get; init; }

    /// <summary>What is left, if it depends only on spot at one expiry and on barriers.</summary>
    public ClaimSum? Claims { get; init; }

    /// <summary>What is left, if it has to be simulated.</summary>
    public Payoff? Future { get; init; }

    /// <summary>What past fixings have added up to, for the whole trade.</summary>
    public double? Accrued { get; init; }

    /// <summary>On a later clock, what a note's coupons since the model's own instant have paid.</summary>
    public double FixedSinceModel { get; init; }

    /// <summary>Whether nothing is left to pay.</summary>
    public bool IsPaid { get; init; }

    public ImmutableArray<ModelWarning> Warnings { get; init; } = [];

    /// <summary>The model time up to which chance plays a part; null when it plays none.</summary>
    public double? LastTime => Claims?.LastTime ?? Future?.LastTime;

    public static Result<Position> Of(Trade trade, Today today)
    {
        var position = Resolve(trade, today, dueRate: null);
        if (position is not { IsSuccess: true, Value.LastTime: 0 })
            return position;

        // The cut has not come, but no variance is left before it: the trade pays on spot.
        var step = SlopeStep * today.Spot;
        var atSpot = Resolve(trade, today, today.Spot);
        if (!atSpot.IsSuccess)
            return atSpot;
        var above = Resolve(trade, today, today.Spot + step).Value;
        var jumps = above.State != atSpot.Value.State;
        return position.Value with
        {
            Claims = null,
            Future = null,
            Known = atSpot.Value.Known,
            KnownDelta = jumps ? 0 : (above.Known - atSpot.Value.Known) / step,
        };
    }

    private static Result<Position> Resolve(Trade trade, Today today, double? dueRate)
    {
        var timeline = new Timeline(trade, today, dueRate);
        var position = trade.Match(new Positions(timeline, today));
        if (!position.IsSuccess)
            return position;
        position.Value.Future?.Horizon = today.ModelClock.At(trade.FixingDates[^1], trade.Cut).Time;
        if (timeline.CarryWarning is { } carry)
            position = position.Value with { Warnings = [carry] };
        return timeline.StandInWarning is { } warning
            ? position.Value with { Warnings = [warning, .. position.Value.Warnings], IsPaid = false }
            : position;
    }
}

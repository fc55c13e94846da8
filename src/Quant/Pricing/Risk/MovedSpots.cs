using LsvStream.Domain.Clocks;
using LsvStream.Quant.Backward;
using LsvStream.Quant.Backward.Valuing;
using LsvStream.Quant.Pricing.Marking;
using LsvStream.Quant.Products.Lifecycle;
using LsvStream.Quant.Products.Payoffs;

namespace LsvStream.Quant.Pricing.Risk;

/// <summary>Values trades at other spots, with the curves and the smile by delta held fixed.</summary>
/// <remarks>
/// Such a move multiplies every path by one factor. A claim is therefore valued on the book's own model with its levels
/// divided by that factor, and a payoff on the book's own paths. Add each, call <see cref="Value"/>, and then read.
/// </remarks>
internal sealed class MovedSpots(ValuedBook book, PricingEffort effort)
{
    private readonly BackwardModel model = BackwardModel.Of(book.Model);
    private readonly ClaimValuer valuer = new(effort.Work);
    private readonly Dictionary<double, Today> days = [];
    private readonly Dictionary<int, Payoff> unmoved = [];
    private readonly List<Payoff> payoffs = [];
    private Dictionary<Payoff, double?> means = [];

    /// <summary>A unit of a trade at a spot. Only a claim can give its delta there.</summary>
    public Func<MovedValue?> Add(int trade, double spot, bool withDelta)
    {
        if (book.Units[trade] is not { } unit)
            return () => null;
        return unit.Position is { Claims: null, Future.Softened: { } future }
            ? AddPayoff(trade, unit.Position, future, spot)
            : AddClaims(trade, unit, spot, withDelta);
    }

    public void Value()
    {
        valuer.Solve();
        means = book.Paths(book.Model, effort).Means(book.Model, [.. payoffs, .. unmoved.Values]);
    }

    private Func<MovedValue?> AddPayoff(int trade, Position position, Payoff future, double spot)
    {
        var moved = new ReusedPayoff(future, spot / model.Spot);
        payoffs.Add(moved);
        unmoved.TryAdd(trade, new ReusedPayoff(future));
        return () => means[moved] - means[unmoved[trade]] is { } change
            ? new(change + position.KnownDelta * (spot - model.Spot), DeltaAmount: null)
            : null;
    }

    private Func<MovedValue?> AddClaims(int k, ValuedUnit unit, double spot, bool withDelta)
    {
        var trade = book.Trades[k];
        if (Position.Of(trade, DayAt(spot)) is not { IsSuccess: true, Value: var position })
            return () => null;
        var factor = spot / model.Spot;
        var moved = position.Claims is { } claims ? valuer.Add(model, claims.InUnitsOf(factor), withDelta) : null;

        // A claim that the marks simulate is solved here as well, so that the solver's error cancels.
        var today = unit.Solved ?? (unit.Position.Claims is { } own ? valuer.Add(model, own, withGreeks: false) : null);
        var isForeign = trade.ValueCurrency == trade.Pair.Foreign;
        return () =>
        {
            var chance = (moved?.DomesticValue ?? 0) / (isForeign ? spot : 1);
            var known = isForeign ? position.Known + spot * position.KnownDelta : position.KnownDelta;
            return new(
                Change: position.Known + chance - unit.Position.Known - (today?.Value ?? 0),
                DeltaAmount: withDelta ? known + (moved?.DomesticSlope ?? 0) / spot : null);
        };
    }

    private Today DayAt(double spot)
    {
        if (days.TryGetValue(spot, out var known))
            return known;
        var moved = book.Model with { Spot = spot };
        return days[spot] = Today.Of(moved, TradingClock.Of(moved));
    }
}

/// <summary>A unit of a trade at another spot.</summary>
/// <param name="Change">Its value there less today's, in its mark's currency.</param>
/// <param name="DeltaAmount">The foreign amount that it is long there, if that was asked for.</param>
internal sealed record MovedValue(double Change, double? DeltaAmount);

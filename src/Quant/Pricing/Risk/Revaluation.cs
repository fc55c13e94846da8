using LsvStream.Domain.Clocks;
using LsvStream.Domain.Models;
using LsvStream.Quant.Backward;
using LsvStream.Quant.Backward.Valuing;
using LsvStream.Quant.Pricing.Marking;
using LsvStream.Quant.Products.Lifecycle;
using LsvStream.Quant.Products.Payoffs;

namespace LsvStream.Quant.Pricing.Risk;

/// <summary>Values a book again on a model near its own, on the same grids and paths, without Greeks.</summary>
/// <remarks>Only the difference of two revaluations is meant to be read.</remarks>
internal sealed class Revaluation(ValuedBook book, PricingEffort effort)
{
    /// <summary>A unit of each trade that is <paramref name="wanted"/>; null for the others, or on a failure.</summary>
    public double?[] On(ModelDocument model, Func<int, bool> wanted)
    {
        var positions = Positions(model, wanted);
        var values = Array.ConvertAll(positions, position => position?.Known);
        var solved = new Dictionary<int, Func<double>>();
        var simulated = new Dictionary<int, Payoff>();
        var valuer = new ClaimValuer(effort.Work);
        var backward = BackwardModel.Of(model);
        foreach (var (k, position) in positions.Index())
        {
            if (position?.Claims is { } claims && book.Units[k]!.Solved is { } before)
                solved[k] = valuer.AddNearby(before, backward, claims);
            else if (position?.Future?.Softened is { } future)
                simulated[k] = ReferenceEquals(position, book.Units[k]!.Position) ? new ReusedPayoff(future) : future;
        }
        valuer.Solve();
        foreach (var (k, value) in solved)
            values[k] += value();
        var means = book.Paths(model, effort).Means(model, simulated.Values);
        foreach (var (k, payoff) in simulated)
            values[k] += means[payoff];
        return values;
    }

    private Position?[] Positions(ModelDocument model, Func<int, bool> wanted)
    {
        var today = ModelDifference.ShareCurves(model, book.Model) ? null : Today.Of(model, TradingClock.Of(model));
        return [.. book.Units.Select((unit, k) =>
            unit is null || !wanted(k) ? null
            : today is null ? unit.Position
            : Position.Of(book.Trades[k], today) is { IsSuccess: true } moved ? moved.Value
            : null)];
    }
}

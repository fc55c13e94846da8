using LsvStream.Domain.Clocks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Backward;
using LsvStream.Quant.Backward.Rates;
using LsvStream.Quant.Backward.Valuing;
using LsvStream.Quant.Claims;
using LsvStream.Quant.Pricing.Valuation;
using LsvStream.Quant.Products.Lifecycle;
using LsvStream.Quant.Products.Payoffs;

namespace LsvStream.Quant.Pricing.Marking;

/// <summary>Values a unit of each trade on one model: claims by the backward solver, and the rest on paths.</summary>
internal sealed class BookValuer(ModelDocument model, PricingEffort effort)
{
    private readonly BackwardModel backward = BackwardModel.Of(model);
    private readonly Today today = Today.Of(model, TradingClock.Of(model));

    /// <summary>All that a mark shows. The trades must be valid, and of the model's pair.</summary>
    public Result<ValuedUnit>[] Value(IReadOnlyList<Trade> trades) =>
        Value(trades, Today.Of(model, today.Clock.NextBusinessDay()), new(model));

    /// <summary>Value, delta and gamma alone.</summary>
    public Result<ValuedUnit>[] ValueWithGreeks(IReadOnlyList<Trade> trades) =>
        Value(trades, tomorrow: null, blackScholes: null);

    private Result<ValuedUnit>[] Value(IReadOnlyList<Trade> trades, Today? tomorrow, BlackScholesModels? blackScholes)
    {
        var positions = new Result<Position>[trades.Count];
        var entries = new Entry?[trades.Count];
        effort.Work.Run(trades.Count, k =>
        {
            positions[k] = Position.Of(trades[k], today);
            if (positions[k] is { IsSuccess: true, Value: var position })
                entries[k] = new(trades[k], position, Next(trades[k], tomorrow));
        });
        Entry[] held = [.. entries.OfType<Entry>()];
        var valuer = new ClaimValuer(effort.Work);
        foreach (var entry in held)
        {
            if (entry.Position.Claims is not { } claims)
                continue;
            entry.Solved = CanSolve(claims, entry.Position) ? valuer.Add(backward, claims) : null;
            if (blackScholes?.FlatVol(claims.LastTime) is { } vol)
                entry.SolvedFlat = valuer.Add(backward.BlackScholes(vol), claims, withGreeks: false);
        }
        Solve(valuer, Array.FindAll(held, entry => entry.Solved is not null));
        Simulate(Array.FindAll(held, entry => entry is { Solved: null, Position.Future: not null }));
        SimulateBlackScholes(Array.FindAll(held, entry => entry.Position is { Claims: null, Future: not null }), blackScholes);
        return [.. entries.Select((entry, k) => entry?.Result() ?? positions[k].Failure!)];
    }

    private static Position? Next(Trade trade, Today? tomorrow) =>
        tomorrow is not null && Position.Of(trade, tomorrow) is { IsSuccess: true } next ? next.Value : null;

    /// <summary>Rates that move in rare spikes are left to the paths, wherever those can value the trade.</summary>
    private bool CanSolve(ClaimSum claims, Position position) =>
        position.Future is null || !RateNodes.NeedPaths(RateSummary.Of(backward, claims.LastTime));

    private void Solve(ClaimValuer valuer, Entry[] entries)
    {
        valuer.Solve();
        var later = Array.ConvertAll(entries, entry =>
            entry.Next?.Claims is { } claims ? valuer.AddNearby(entry.Solved!, backward, claims) : null);
        valuer.Solve();
        foreach (var (k, entry) in entries.Index())
        {
            var solved = entry.Solved!;
            entry.Chance = new UnitValue(new(solved.Value, solved.Error), solved.Delta, solved.Gamma, false);
            entry.NextChance = later[k]?.Invoke();
        }
    }

    private void Simulate(Entry[] entries)
    {
        if (entries.Length == 0)
            return;
        var payoffs = entries.SelectMany(entry => new[] { entry.Position.Future, entry.Next?.Future });
        var values = effort.Simulate(model, payoffs.OfType<Payoff>());
        foreach (var entry in entries)
        {
            entry.Chance = values[entry.Position.Future!];
            entry.NextChance = entry.Next?.Future is { } next ? Mean(values[next]) : null;
        }
    }

    private void SimulateBlackScholes(Entry[] entries, BlackScholesModels? blackScholes)
    {
        if (entries.Length == 0 || blackScholes?.ByTerm() is not { } byTerm)
            return;

        // A payoff with a choice in it learns from its paths, so each model gets payoffs of its own.
        var payoffs = Array.ConvertAll(entries, entry => Position.Of(entry.Trade, today).Value.Future!);
        var means = effort.ForComparisons.Means(byTerm, payoffs);
        foreach (var (k, entry) in entries.Index())
            entry.SimulatedFlat = means[payoffs[k]];
    }

    private static double? Mean(Result<UnitValue> value) => value.IsSuccess ? value.Value.Value.Mean : null;

    /// <summary>A trade on its way through the valuers. Its chance is the value of what is not yet known.</summary>
    private sealed class Entry(Trade trade, Position position, Position? next)
    {
        public Trade Trade => trade;

        public Position Position => position;

        /// <summary>On the next business day; null if a rate that it needs is missing.</summary>
        public Position? Next => next;

        public SolvedSum? Solved { get; set; }

        public Result<UnitValue> Chance { get; set; } = default(UnitValue);

        public double? NextChance { get; set; }

        public SolvedSum? SolvedFlat { get; set; }

        public double? SimulatedFlat { get; set; }

        private double? BlackScholesChance => SolvedFlat?.Value ?? SimulatedFlat;

        public Result<ValuedUnit> Result() => Chance.IsSuccess
            ? new ValuedUnit(position, Chance.Value, Whole(next, NextChance), Whole(position, BlackScholesChance), Solved)
            : Chance.Failure;

        private static double? Whole(Position? of, double? chance) => of?.Known + (of?.LastTime is null ? 0 : chance);
    }
}

using LsvStream.Domain.Clocks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Backward;
using LsvStream.Quant.Backward.Rates;
using LsvStream.Quant.Backward.Valuing;
using LsvStream.Quant.Pricing.Valuation;
using LsvStream.Quant.Products.Lifecycle;
using LsvStream.Quant.Products.Payoffs;

namespace LsvStream.Quant.Pricing.Marking;

/// <summary>Values a unit of each trade on one model: claims by the backward solver, and the rest on paths.</summary>
internal sealed class BookValuer(ModelDocument model, PricingEffort effort)
{
    private readonly BackwardModel backward = BackwardModel.Of(model);
    private readonly Today today = Today.Of(model, TradingClock.Of(model));
    private readonly BlackScholesModels blackScholes = new(model);

    /// <summary>The trades must be valid, and of the model's pair.</summary>
    public Result<ValuedUnit>[] Value(IReadOnlyList<Trade> trades)
    {
        var tomorrow = Today.Of(model, today.Clock.NextBusinessDay());
        var positions = new Result<Position>[trades.Count];
        var entries = new Entry?[trades.Count];
        effort.Work.Run(trades.Count, k =>
        {
            positions[k] = Position.Of(trades[k], today);
            if (positions[k] is { IsSuccess: true, Value: var position })
                entries[k] = new(trades[k], position, Next(trades[k], tomorrow));
        });
        var held = entries.OfType<Entry>().ToLookup(IsSolved);
        Solve([.. held[true]]);
        Simulate([.. held[false].Where(entry => entry.Position.Future is not null)]);
        return [.. entries.Select((entry, k) => entry?.Result() ?? positions[k].Failure!)];
    }

    private static Position? Next(Trade trade, Today tomorrow) =>
        Position.Of(trade, tomorrow) is { IsSuccess: true } next ? next.Value : null;

    /// <summary>Rates that move in rare spikes are left to the paths, wherever those can value the trade.</summary>
    private bool IsSolved(Entry entry) => entry.Position.Claims is { } claims
        && (entry.Position.Future is null || !RateNodes.NeedPaths(RateSummary.Of(backward, claims.LastTime)));

    private void Solve(Entry[] entries)
    {
        var valuer = new ClaimValuer(effort.Work);
        foreach (var entry in entries)
            entry.Solved = valuer.Add(backward, entry.Position.Claims!);
        var flat = Array.ConvertAll(entries, entry => AddBlackScholes(valuer, entry));
        valuer.Solve();
        var later = Array.ConvertAll(entries, entry =>
            entry.Next?.Claims is { } claims ? valuer.AddNearby(entry.Solved!, backward, claims) : null);
        valuer.Solve();
        foreach (var (k, entry) in entries.Index())
        {
            var solved = entry.Solved!;
            entry.Chance = new UnitValue(new(solved.Value, solved.Error), solved.Delta, solved.Gamma, false);
            entry.NextChance = later[k]?.Invoke();
            entry.BlackScholesChance = flat[k]?.Value;
        }
    }

    private SolvedSum? AddBlackScholes(ClaimValuer valuer, Entry entry) =>
        entry.Position.Claims is { } claims && blackScholes.FlatVol(claims.LastTime) is { } vol
            ? valuer.Add(backward.BlackScholes(vol), claims, withGreeks: false)
            : null;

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
        SimulateBlackScholes(entries);
    }

    private void SimulateBlackScholes(Entry[] entries)
    {
        var valuer = new ClaimValuer(effort.Work);
        var flat = Array.ConvertAll(entries, entry => AddBlackScholes(valuer, entry));
        valuer.Solve();
        foreach (var (k, entry) in entries.Index())
            entry.BlackScholesChance = flat[k]?.Value;

        // A payoff with a choice in it learns from its paths, so each model gets payoffs of its own.
        var strips = Array.FindAll(entries, entry => entry.Position.Claims is null);
        if (strips.Length == 0 || blackScholes.ByTerm() is not { } byTerm)
            return;
        var payoffs = Array.ConvertAll(strips, entry => Position.Of(entry.Trade, today).Value.Future!);
        var values = effort.ForComparisons.Simulate(byTerm, payoffs);
        foreach (var (k, entry) in strips.Index())
            entry.BlackScholesChance = Mean(values[payoffs[k]]);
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

        public double? BlackScholesChance { get; set; }

        public Result<ValuedUnit> Result() => Chance.IsSuccess
            ? new ValuedUnit(position, Chance.Value, Whole(next, NextChance), Whole(position, BlackScholesChance), Solved)
            : Chance.Failure;

        private static double? Whole(Position? of, double? chance) => of?.Known + (of?.LastTime is null ? 0 : chance);
    }
}

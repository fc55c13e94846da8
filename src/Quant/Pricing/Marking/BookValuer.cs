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

namespace LsvStream.Quant.Pricing.Marking;

/// <summary>Values a unit of each trade on one model: claims by the backward solver, and the rest on paths.</summary>
internal sealed class BookValuer(ModelDocument model, PricingEffort effort)
{
    private readonly BackwardModel backward = BackwardModel.Of(model);
    private readonly Today today = Today.Of(model, TradingClock.Of(model));

    /// <summary>All that a mark shows. The trades must be valid, and of the model's pair.</summary>
    public Result<ValuedUnit>[] Value(IReadOnlyList<Trade> trades) =>
        Value(trades, new Extras(Today.Of(model, today.Clock.NextBusinessDay()), new(model)));

    /// <summary>Value, delta and gamma alone.</summary>
    public Result<ValuedUnit>[] ValueWithGreeks(IReadOnlyList<Trade> trades) => Value(trades, extras: null);

    private static Position? Next(Trade trade, Today? tomorrow) =>
        tomorrow is not null && Position.Of(trade, tomorrow) is { IsSuccess: true } next ? next.Value : null;

    private Result<ValuedUnit>[] Value(IReadOnlyList<Trade> trades, Extras? extras)
    {
        var positions = new Result<Position>[trades.Count];
        var entries = new MarkEntry?[trades.Count];
        effort.Work.Run(trades.Count, k =>
        {
            positions[k] = Position.Of(trades[k], today);
            if (positions[k] is { IsSuccess: true, Value: var position })
                entries[k] = new(trades[k], position, Next(trades[k], extras?.Tomorrow));
        });
        MarkEntry[] held = [.. entries.OfType<MarkEntry>()];
        Solve(Array.FindAll(held, entry => entry.Position.Claims is not null), extras?.BlackScholes);
        Simulate(Array.FindAll(held, entry => entry is { Solved: null, Position.Future: not null }), extras);
        return [.. entries.Select((entry, k) => entry?.Result() ?? positions[k].Failure!)];
    }

    /// <summary>Rates that move in rare spikes are left to the paths, wherever those can value the trade.</summary>
    private bool CanSolve(ClaimSum claims, Position position) =>
        position.Future is null || !RateNodes.NeedPaths(RateSummary.Of(backward, claims.LastTime));

    private void Solve(MarkEntry[] entries, BlackScholesModels? blackScholes)
    {
        var valuer = new ClaimValuer(effort.Work);
        foreach (var entry in entries)
        {
            var claims = entry.Position.Claims!;
            entry.Solved = CanSolve(claims, entry.Position) ? valuer.Add(backward, claims) : null;
            if (blackScholes?.FlatVol(claims.LastTime) is { } vol)
                entry.SolvedFlat = valuer.Add(backward.BlackScholes(vol), claims, withGreeks: false);
        }
        valuer.Solve();
        var solvedEntries = Array.FindAll(entries, entry => entry.Solved is not null);
        var later = Array.ConvertAll(solvedEntries, entry =>
            entry.Next?.Claims is { } claims ? valuer.AddNearby(entry.Solved!, backward, claims) : null);
        valuer.Solve();
        foreach (var (k, entry) in solvedEntries.Index())
        {
            var solved = entry.Solved!;
            entry.Chance = new UnitValue(new(solved.Value, solved.Error), solved.Delta, solved.Gamma, false);
            entry.NextChance = later[k]?.Invoke();
        }
    }

    private void Simulate(MarkEntry[] entries, Extras? extras)
    {
        if (entries.Length == 0)
            return;
        var paths = new PathMarks(model, backward, today, effort);
        paths.AddValues(entries);
        if (extras is null)
            return;
        paths.AddNextDay(entries, extras.Tomorrow);
        paths.AddBlackScholes(Array.FindAll(entries, entry => entry.Position.Claims is null), extras.BlackScholes);
    }

    /// <summary>What theta and the Black–Scholes value need.</summary>
    private sealed record Extras(Today Tomorrow, BlackScholesModels BlackScholes);
}

using LsvStream.Domain.Clocks;
using LsvStream.Domain.Models;
using LsvStream.Quant.Backward;
using LsvStream.Quant.Backward.Strips;
using LsvStream.Quant.Pricing.Sampling;
using LsvStream.Quant.Pricing.Scenarios;
using LsvStream.Quant.Pricing.Valuation;
using LsvStream.Quant.Products.Lifecycle;
using LsvStream.Quant.Products.Payoffs;
using LsvStream.Quant.Products.Strips;

namespace LsvStream.Quant.Pricing.Marking;

/// <summary>Fills in the trades that are valued on paths.</summary>
internal sealed class PathMarks(ModelDocument model, BackwardModel backward, Today today, PricingEffort effort)
{
    /// <summary>Theta and the Black–Scholes value only stand beside a mark, and take one path in this many.</summary>
    private const int PathsForEachBeside = 16;

    /// <summary>The same for the theta of a strip that jumps, which only a few of the paths feel.</summary>
    private const int PathsForEachWithJumps = 2;

    // The day that passes is taken evenly out of the paths' first month, or out of ten times itself if that is longer.
    // Taken out of the first day alone, it would move each path by a day's noise, which is far more than its theta.
    private const double SpreadYears = 1.0 / 12, SpreadMultiple = 10;

    private readonly PlainPaths beside = new(model, effort, PathsForEachBeside);

    public void AddValues(MarkEntry[] entries)
    {
        var valuer =
            new PayoffValuer(model, new SpotSpread(model), PathBudget.Of(effort.Paths), effort.Seed, effort.GiveWay);
        var values = valuer.Value(entries.Select(entry => entry.Position.Future!), effort.Cancellation);
        foreach (var entry in entries)
            entry.Chance = values[entry.Position.Future!];
    }

    public void AddNextDay(MarkEntry[] entries, Today tomorrow)
    {
        var living = entries.Where(entry => entry is { Chance.IsSuccess: true, Next.Future: not null }).ToLookup(WayOf);
        SolveNextDay([.. living[DecayWay.Solver]]);
        ValueNextDay([.. living[DecayWay.FewPaths]], beside, tomorrow.Clock);
        ValueNextDay([.. living[DecayWay.ManyPaths]], new(model, effort, PathsForEachWithJumps), tomorrow.Clock);
        var decay = new DecayByGreeks(model, today, tomorrow);
        foreach (var entry in living[DecayWay.Greeks])
            entry.NextChance = decay.ValueOf(entry.Trade, entry.Chance.Value, entry.Next!);
    }

    public void AddBlackScholes(MarkEntry[] entries, BlackScholesModels models)
    {
        if (entries.Length == 0 || models.ByTerm() is not { } byTerm)
            return;
        var payoffs = Array.ConvertAll(entries, entry => Fresh(entry).Unhedged);
        var means = beside.Means(byTerm, payoffs);
        foreach (var (k, entry) in entries.Index())
            entry.SimulatedFlat = means[payoffs[k]];
    }

    private static DecayWay WayOf(MarkEntry entry) => entry.Position switch
    {
        { Claims: not null } or { Future.HasJumps: false } => DecayWay.FewPaths,
        { Future: StripPayoff now } when StripDecay.Covers(now.Strip) && StripDecay.Covers(NextStrip(entry)) =>
            DecayWay.Solver,
        { Future: StripPayoff } => DecayWay.ManyPaths,
        _ => DecayWay.Greeks,
    };

    private static StripRest NextStrip(MarkEntry entry) => ((StripPayoff)entry.Next!.Future!).Strip;

    private void SolveNextDay(MarkEntry[] strips)
    {
        var work = effort.Work;
        work.Run(strips.Length, k =>
        {
            var entry = strips[k];
            var now = ((StripPayoff)entry.Position.Future!).Strip;
            var change = StripDecay.Change(backward, now, NextStrip(entry), work.Checkpoint);
            entry.NextChance = entry.Chance.Value.Value.Mean + change;
        });
    }

    /// <summary>Values today's payoffs, and tomorrow's on the same draws with every step brought forward.</summary>
    private void ValueNextDay(MarkEntry[] living, PlainPaths paths, TradingClock tomorrow)
    {
        var todays = Array.ConvertAll(living, entry => entry.Position.Future!.Softened);
        var tomorrows = Array.ConvertAll(living, entry => entry.Next!.Future!.Softened);
        var now = paths.Means(model, todays);
        var then = paths.Means(model, tomorrows, BroughtForward(tomorrow));
        foreach (var (k, entry) in living.Index())
            entry.NextChance = entry.Chance.Value.Value.Mean + then[tomorrows[k]] - now[todays[k]];
    }

    /// <summary>
    /// A payoff with a choice in it learns from its paths, so other paths need a payoff of their own.
    /// </summary>
    private Payoff Fresh(MarkEntry entry) => entry.Position.Future is ILearnsFromPaths
        ? Position.Of(entry.Trade, today).Value.Future!
        : entry.Position.Future!;

    /// <summary>Follows the clock, so that a date keeps its place in its step, and with it its draws.</summary>
    private Func<double, double> BroughtForward(TradingClock tomorrow)
    {
        var variance = new AtmVariance(model);
        var elapsed = today.Clock.TimeOf(tomorrow.Now);
        var spread = Math.Max(SpreadYears, SpreadMultiple * elapsed);
        return time => variance.TimeToGather(elapsed, Math.Max(time, spread)) * Math.Min(1, time / spread);
    }

    /// <summary>How a payoff's value on the next day is found.</summary>
    private enum DecayWay
    {
        Solver,
        FewPaths,
        ManyPaths,
        Greeks,
    }
}

using System.Collections.Concurrent;
using LsvStream.Domain.Models;
using LsvStream.Quant.Backward.Response;
using LsvStream.Quant.Pricing.Marking;
using LsvStream.Quant.Pricing.Sampling;
using LsvStream.Quant.Pricing.Scenarios;
using LsvStream.Quant.Pricing.Valuation;
using LsvStream.Quant.Products.Payoffs;

namespace LsvStream.Quant.Pricing.Response;

/// <summary>How payoffs answer the leverage and the variance's parameters, by one sweep back along each path.</summary>
/// <remarks>Once it is made, a recalibration costs a payoff one sum. It may be used from many threads.</remarks>
internal sealed class PayoffResponses
{
    /// <summary>The blocks are summed in this many parts, so that the sums do not depend on the threads.</summary>
    private const int Parts = 8;

    /// <summary>Bounds the memory of the parts, each of which takes 1 kB for each payoff and step.</summary>
    private const int PayoffsASimulation = 64;

    /// <summary>In years. Every grid costs each bucket a reading of its leverage, so short trades share one.</summary>
    private const double LeastHorizon = 5;

    private readonly PricingEffort effort;
    private readonly int blocks;
    private readonly ControlPrices prices;
    private readonly List<OnGrid> grids = [];

    /// <summary>Each must have been valued on the model, and be one that is <see cref="Covers">covered</see>.</summary>
    public PayoffResponses(ModelDocument model, IEnumerable<SimulatedPayoff> valued, PricingEffort effort)
    {
        this.effort = effort;
        blocks = Parts * (int)Math.Ceiling(effort.Paths / (double)(Parts * PathBudget.BlockPaths));
        foreach (var group in valued.GroupBy(one => PlainPaths.GridEnd(Math.Max(one.Payoff.Horizon, LeastHorizon))))
        {
            var times = MarkingGrid.For(model, effort.Paths).Times(model, group.Key);
            foreach (var chunk in group.Chunk(PayoffsASimulation))
            {
                var payoffs = new ControlledPayoff[chunk.Length];
                effort.Work.Run(chunk.Length, k =>
                    payoffs[k] = new(chunk[k].Payoff.Softened, chunk[k].ControlsUntil(group.Key)));
                var plan = new ResponsePlan(model, times, payoffs);
                var responses = Sweep(plan, payoffs);
                grids.Add(new(plan, [.. chunk.Select((one, k) => new Swept(one, payoffs[k].Controls, responses[k]))]));
            }
        }
        var held = grids.SelectMany(grid => grid.Payoffs).SelectMany(swept => swept.Controls);
        prices = new(model, held.Select(one => one.Control), effort.Work);
    }

    /// <summary>Claims that are simulated have no slopes: a barrier's would need those of a path's extremes.</summary>
    public static bool Covers(SimulatedPayoff valued) => valued.Payoff.Softened is IHasSlopes;

    /// <summary>
    /// To first order, each payoff's value on one model less that on another; null where the paths overflowed. Both
    /// may differ from the swept model only by the vols that they fitted, the leverage and the variance's parameters.
    /// </summary>
    public Dictionary<SimulatedPayoff, double?> Differences(ModelDocument upper, ModelDocument lower)
    {
        var moves = VarianceVector.Difference(upper.Variance, lower.Variance);
        var differences = new Dictionary<SimulatedPayoff, double?>();
        foreach (var (plan, payoffs) in grids)
        {
            var leverage = plan.LeverageDifference(upper, lower);
            foreach (var (payoff, controls, response) in payoffs)
            {
                var ofVariance = plan.Moves.Zip(response.Moved, (move, sum) => sum * moves[move.Parameter] / move.Gap);
                var ofRest = (response.Change(leverage) + ofVariance.Sum()) / ((double)blocks * PathBudget.BlockPaths);
                var whole = ofRest + controls.Sum(held => held.Amount * prices.Difference(held.Control, upper, lower));
                differences[payoff] = double.IsFinite(whole) ? whole : null;
            }
        }
        return differences;
    }

    private PayoffResponse[] Sweep(ResponsePlan plan, ControlledPayoff[] payoffs)
    {
        var parts = new PayoffResponse[Parts][];
        var idle = new ConcurrentBag<ResponseWorker>();
        var work = effort.Work;
        work.Run(Parts, part =>
        {
            var worker = idle.TryTake(out var free) ? free : new(plan, payoffs);
            parts[part] = worker.NewResponses();
            foreach (var block in Enumerable.Range(part * blocks / Parts, blocks / Parts))
            {
                work.Checkpoint();
                worker.Add(effort.Seed, block, parts[part]);
            }
            idle.Add(worker);
        });
        foreach (var part in parts.Skip(1))
        {
            foreach (var (total, response) in parts[0].Zip(part))
                total.Add(response);
        }
        return parts[0];
    }

    private sealed record OnGrid(ResponsePlan Plan, Swept[] Payoffs);

    private sealed record Swept(SimulatedPayoff Payoff, HeldControl[] Controls, PayoffResponse Response);
}

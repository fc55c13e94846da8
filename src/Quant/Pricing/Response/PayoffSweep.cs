using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LsvStream.Quant.Pricing.Sampling;
using LsvStream.Quant.Pricing.Scenarios;
using static LsvStream.Quant.Pricing.Sampling.RowSums;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Pricing.Response;

/// <summary>Carries one payoff's slopes back along a block of paths, and gathers what they say of the model.</summary>
/// <remarks>Each name that starts with "on" is the slope of a path's discounted payments in that quantity.</remarks>
internal sealed class PayoffSweep
{
    // Half the steps lie in the first sixteenth of a trade's life, and bring little noise. So only one block in four
    // is swept through them.
    private const double EarlyShare = 1.0 / 16;
    private const int BlocksForEachEarly = 4;

    private readonly ControlledPayoff payoff;
    private readonly int earlySteps;
    private readonly ResponsePlan plan;
    private readonly Floats[][] inputs, slopes;
    private readonly Reading[][] readings;

    // y and the foreign factor, at the end of the step that is next to be undone.
    private readonly Floats[] onSpot = PathBudget.NewRow(), onForeign = PathBudget.NewRow();

    public PayoffSweep(ControlledPayoff payoff, ResponsePlan plan, ScenarioBlock scenarios)
    {
        this.payoff = payoff;
        this.plan = plan;
        inputs = scenarios.RowsOf(payoff.Observables);
        var times = plan.Scenarios.Steps.Times;
        earlySteps = TimeGrid.SpanOf(times, EarlyShare * payoff.LastTime);
        Reading[] all = [.. payoff.SpotTimes.Select(time =>
        {
            var step = Math.Max(0, TimeGrid.IndexOf(times, time) - 1);
            var share = TimeGrid.ShareOf(time, times[step], times[step + 1]);
            var rows = scenarios.RowsOf(ResponsePlan.ReadAt(time));
            return new Reading(step, (float)share, Spot: rows[0], Discount: rows[1], Bridge: rows[2]);
        })];
        slopes = Array.ConvertAll(all, reading => reading.Slope);
        var byStep = all.ToLookup(reading => reading.Step);
        var steps = all.Max(reading => reading.Step) + 1;
        readings = [.. Enumerable.Range(0, steps).Select(step => byStep[step].ToArray())];
    }

    /// <summary>How many of the paths' steps bear on the payoff.</summary>
    public int Steps => readings.Length;

    /// <summary>How many times a block's paths count at a step. Where it is 0, they need not be swept.</summary>
    public int Weight(int step, int block) =>
        step >= Steps ? 0 : step >= earlySteps ? 1 : block % BlocksForEachEarly == 0 ? BlocksForEachEarly : 0;

    /// <summary>Call once the block has been simulated.</summary>
    public void Start()
    {
        payoff.Differentiate(inputs, slopes);
        Array.Clear(onSpot);
        Array.Clear(onForeign);
    }

    /// <summary>Undoes one step, the last first, and adds its part to a response.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reverse(int step, TapedStep taped, int weight, SweepRows scratch, PayoffResponse response)
    {
        var onStart = scratch.OnStart;
        var onDeviation = scratch.OnDeviation;
        foreach (var reading in readings[step])
            Read(reading, onStart, onDeviation);
        if (plan.Quanto is { } quanto)
            ReverseForeign(quanto[step], taped.Quanto, onDeviation);
        var readsDeviation = readings[step].Length > 0 || plan.Quanto is not null;
        for (var move = 0; move < taped.MoveChanges.Length; move++)
        {
            var ofDeviation = readsDeviation ? Dot(onDeviation, taped.DeviationChanges[move]) : 0;
            response.Moved[move] += weight * (Dot(onSpot, taped.MoveChanges[move]) + ofDeviation);
        }
        ReverseLeverage(taped, All(weight), scratch);
        Gather(taped.Cells, scratch.OnLevel.Scalars(), scratch.OnSkew.Scalars(), response.AtStep(step));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Gather(int[] cells, Span<float> onLevel, Span<float> onSkew, Span<float> table)
    {
        var sums = MemoryMarshal.Cast<float, CellSums>(table);
        var level = onLevel[..cells.Length];
        var skew = onSkew[..cells.Length];
        for (var path = 0; path < cells.Length; path++)
        {
            ref var cell = ref sums[cells[path]];
            cell.Level += level[path];
            cell.Skew += skew[path];
        }
    }

    /// <summary>Takes the slope in y to the step's start, by way of α and β, and clears the step's own rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReverseLeverage(TapedStep taped, Floats weight, SweepRows scratch)
    {
        var onY = onSpot.AsSpan();
        var count = onY.Length;
        Span<Floats> onStart = scratch.OnStart.AsSpan(0, count), onDeviation = scratch.OnDeviation.AsSpan(0, count);
        Span<Floats> onLevel = scratch.OnLevel.AsSpan(0, count), onSkew = scratch.OnSkew.AsSpan(0, count);
        Span<Floats> perLevel = taped.PerLevel.AsSpan(0, count), perSkew = taped.PerSkew.AsSpan(0, count);
        Span<Floats> levelSlope = taped.LevelSlope.AsSpan(0, count), skewSlope = taped.SkewSlope.AsSpan(0, count);
        var root = taped.Root.AsSpan(0, count);
        for (var i = 0; i < count; i++)
        {
            var level = MulAdd(onY[i], perLevel[i], onDeviation[i] * root[i]);
            var skew = onY[i] * perSkew[i];
            onY[i] += MulAdd(level, levelSlope[i], MulAdd(skew, skewSlope[i], onStart[i]));
            onLevel[i] = level * weight;
            onSkew[i] = skew * weight;
            onStart[i] = Floats.Zero;
            onDeviation[i] = Floats.Zero;
        }
    }

    /// <summary>An observed ln S is on the line between its step's ends, plus the deviation times a bridge.</summary>
    /// <remarks>
    /// No vol moves a forward's value. So as many forwards are sold as leave the block no slope in the mean, which
    /// takes out only noise.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Read(Reading reading, Floats[] onStart, Floats[] onDeviation)
    {
        var (_, share, spot, discount, bridge) = reading;
        var slope = reading.Slope;
        var forwards = All(-Sum(slope) / Dot(spot, discount));
        var toEnd = All(share);
        var toStart = All(1 - share);
        var onEnd = onSpot;
        for (var i = 0; i < slope.Length; i++)
        {
            var hedged = MulAdd(spot[i] * discount[i], forwards, slope[i]);
            onEnd[i] = MulAdd(hedged, toEnd, onEnd[i]);
            onStart[i] = MulAdd(hedged, toStart, onStart[i]);
            onDeviation[i] = MulAdd(hedged, bridge[i], onDeviation[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReverseForeign(QuantoStep step, Floats[] perDeviation, Floats[] onDeviation)
    {
        for (var i = 0; i < onForeign.Length; i++)
        {
            var onSurprise = MulAdd(onSpot[i], All(step.OnSurprise), onForeign[i]);
            onDeviation[i] = MulAdd(onSurprise, perDeviation[i], onDeviation[i]);
            onForeign[i] = MulAdd(onSpot[i], All(step.OnStart), onForeign[i] * step.Kept);
        }
    }

    /// <summary>A spot that the payoff observes, at a share of a step, with the payoff's slope in its log.</summary>
    private sealed record Reading(int Step, float Share, Floats[] Spot, Floats[] Discount, Floats[] Bridge)
    {
        public Floats[] Slope { get; } = PathBudget.NewRow();
    }

    private struct CellSums
    {
        public float Level, Skew;
    }
}

/// <summary>Rows that one thread's sweeps share: the slopes in a step's first y, its deviation, α and β.</summary>
internal sealed class SweepRows
{
    public Floats[] OnStart { get; } = PathBudget.NewRow();

    public Floats[] OnDeviation { get; } = PathBudget.NewRow();

    public Floats[] OnLevel { get; } = PathBudget.NewRow();

    public Floats[] OnSkew { get; } = PathBudget.NewRow();
}

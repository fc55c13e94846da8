using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Backward.Stepping;
using LsvStream.Quant.Products.Strips;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Backward.Strips;

/// <summary>What one fixing does at one spot node: it pays, and moves a strip between levels of its target.</summary>
/// <remarks>
/// A level is an amount of the target that is left, from next to none up to all of it, and has a SIMD lane. The fixing
/// is averaged over the node's cell, so that it matters little where in a cell a strike or a knock-out lies.
/// </remarks>
internal sealed class FixingMap
{
    /// <summary>A whole number of registers. With half as many, a fixing's gain would often be less than one.</summary>
    private const int TargetLevels = 16;

    /// <summary>Rates at which a cell is sampled.</summary>
    private const int Samples = 8;

    private readonly StripTerms terms;
    private readonly double spacing;
    private readonly int levels;

    /// <summary>For each level before the fixing.</summary>
    private readonly Floats[] payments;

    /// <summary>For each level after the fixing, the share of each level before that goes on to it.</summary>
    private readonly Floats[] shares;

    /// <summary>The share of every level that goes on as it was.</summary>
    private float unmoved;
    private bool hasGains;

    public FixingMap(StripRest strip)
    {
        terms = strip.Terms;
        Registers = terms.HasTarget ? TargetLevels / Count : 1;
        levels = Registers * Count;
        spacing = terms.CountsOnly ? Math.Ceiling(strip.Left / (levels - 1)) : strip.Left / (levels - 1);
        payments = new Floats[Registers];
        shares = new Floats[levels * Registers];
    }

    /// <summary>How many registers the levels fill.</summary>
    public int Registers { get; }

    /// <summary>The place among the levels, from 0 up, of what a strip has left of its target.</summary>
    public double PlaceOf(StripRest strip) => terms.HasTarget ? Math.Min(strip.Left / spacing, levels - 1) : 0;

    /// <summary>Makes the map of a fixing, for the rates within a distance of one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Place(int fixing, double rate, double halfWidth)
    {
        Array.Clear(payments);
        if (hasGains)
            Array.Clear(shares);
        unmoved = 0;
        hasGains = false;
        for (var sample = 0; sample < Samples; sample++)
        {
            var sampled = rate + halfWidth * (2 * sample + 1 - Samples) / Samples;
            if (!terms.KnocksOut(sampled))
                Add(terms.DealAt(fixing, sampled));
        }
    }

    /// <summary>Takes a spot node's row of each register's table from after the fixing to before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(PooledTable[] tables, int row, float weight)
    {
        var width = tables[0][row].Length;
        Span<Floats> after = stackalloc Floats[Registers * width];
        for (var register = 0; register < Registers; register++)
            tables[register][row].CopyTo(after[(register * width)..]);
        for (var register = 0; register < Registers; register++)
        {
            var before = tables[register][row];
            var paid = MulAdd(payments[register], All(weight), All(AdiStep.Background));
            for (var j = 0; j < width; j++)
                before[j] = MulAdd(before[j], All(unmoved), paid);

            // A gain only ever lowers the level.
            for (var level = 0; hasGains && level < (register + 1) * Count; level++)
            {
                var share = shares[level * Registers + register];
                if (share == Floats.Zero)
                    continue;
                var source = MemoryMarshal.Cast<Floats, float>(after[(level / Count * width)..])[(level % Count)..];
                for (var j = 0; j < width; j++)
                    before[j] = MulAdd(share, All(source[j * Count]), before[j]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(Deal deal)
    {
        const float Weight = 1f / Samples;
        var payment = (float)(deal.Amount * deal.Profit);
        if (!terms.HasTarget || deal.Profit <= 0)
        {
            unmoved += Weight;
            foreach (ref var register in payments.AsSpan())
                register += All(Weight * payment);
            return;
        }
        hasGains = true;
        var paid = payments.Scalars();
        var moved = shares.Scalars();
        var used = (terms.CountsOnly ? 1 : deal.Profit) / spacing;
        for (var level = 0; level < levels; level++)
        {
            var left = level - used;
            paid[level] += Weight * (left > 0 ? payment : LastPaymentAt(level, payment));
            if (left <= 0)
                continue;
            var below = Math.Min((int)left, levels - 2);
            var upwards = (float)(left - below);
            moved[below * levels + level] += Weight * (1 - upwards);
            moved[(below + 1) * levels + level] += Weight * upwards;
        }
    }

    private float LastPaymentAt(int level, float payment) => terms.LastPayment switch
    {
        LastPayment.None => 0,
        LastPayment.Exact when !terms.CountsOnly => (float)(level * spacing),
        _ => payment,
    };
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Products.Strips;

/// <summary>Hedges a strip from each fixing to the next, to cancel most of its noise.</summary>
/// <remarks>
/// With U the lattice's value and W its vega, the four gains are U′ ΔM for delta, ½ U″ (ΔM² − ΔQ) for gamma, W ΔN for
/// vega, and W′ (V − E[V]) ΔM for the change in delta with V. Each ratio is set before the move that it multiplies, so
/// each gain has mean zero under the model, wherever the ratios come from.
/// </remarks>
internal sealed class StripHedge
{
    public const int Gains = 4;

    private const int Cells = StripLattice.Nodes * StripLattice.Levels;

    /// <summary>Ratios need few digits, so each word of a cell holds the leading halves of two.</summary>
    private const int HalfBits = 16;

    private readonly StripLattice lattice;

    /// <summary>A table for each fixing. Look-ups miss the cache, so a cell keeps its ratios together.</summary>
    private readonly Cell[][] tables;

    public StripHedge(StripTerms terms, StripFixing[] fixings, double left)
    {
        lattice = new(terms, fixings[^1].Deviation, left);
        tables = new Cell[fixings.Length][];
        for (var k = fixings.Length - 1; k >= 0; k--)
        {
            lattice.StepBack(fixings[k]);
            tables[k] = Tabulate();
        }
    }

    /// <summary>Adds the gains of the period that ends on a fixing.</summary>
    /// <param name="fixing">The index of that fixing.</param>
    /// <param name="period">The paths at both its ends.</param>
    /// <param name="alive">The share of each path that the strip is still running on.</param>
    /// <param name="left">What is left of each path's target.</param>
    /// <param name="gains">A row of sums for each of the <see cref="Gains"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(
        int fixing, in HedgedPeriod period, Span<Floats> alive, Span<Floats> left, ReadOnlySpan<Floats[]> gains)
    {
        Span<Floats> onSpot = stackalloc Floats[alive.Length];
        Span<Floats> onFactor = stackalloc Floats[alive.Length];
        Span<Floats> offNode = stackalloc Floats[alive.Length];
        Locate(period, left, onSpot, offNode);
        LookUp(fixing, onSpot, onFactor);
        var (start, end, factor, _, meanFactor) = period;
        var mean = All(meanFactor);
        var deltaGains = gains[0];
        var gammaGains = gains[1];
        var vegaGains = gains[2];
        var vannaGains = gains[3];
        for (var i = 0; i < alive.Length; i++)
        {
            var halfGamma = Second(onSpot[i]);
            var move = end.Move[i] - start.Move[i];
            var surprise = MulAdd(move, move, start.Variance[i] - end.Variance[i]);

            // Value is nearer linear in vol than in variance, so the ratios that follow variance shrink as V rises.
            var damped = alive[i] * mean * 4f / MulAdd(mean, All(3f), factor[i]);
            deltaGains[i] += alive[i] * MulAdd(offNode[i], halfGamma + halfGamma, First(onSpot[i])) * move;
            gammaGains[i] += damped * halfGamma * surprise;
            vegaGains[i] += damped * First(onFactor[i]) * (end.FactorSurprise[i] - start.FactorSurprise[i]);
            vannaGains[i] += damped * Second(onFactor[i]) * (factor[i] - mean) * move;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Pack(Floats first, Floats second) =>
        First(first) | Vector.AsVectorSingle(Vector.AsVectorUInt32(second) >> HalfBits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats First(Floats cell) => cell & Vector.AsVectorSingle(new Vector<int>(-1 << HalfBits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Second(Floats cell) => Vector.AsVectorSingle(Vector.AsVectorInt32(cell) << HalfBits);

    /// <summary>Finds the index of each path's nearest cell, and how far its x is from that cell's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Locate(in HedgedPeriod period, Span<Floats> left, Span<Floats> indices, Span<Floats> offNode)
    {
        var spot = period.Start.Spot;
        var spacing = All(lattice.Spacing);
        var perSpacing = All(1 / lattice.Spacing);
        var origin = All((-Math.Log(period.Forward) - lattice.Lowest) / lattice.Spacing);
        var perLevel = All(1 / lattice.LevelSpacing);
        for (var i = 0; i < indices.Length; i++)
        {
            var place = Position(MulAdd(Log(spot[i]), perSpacing, origin), All(StripLattice.Nodes - 1f));
            var node = Vector.Round(place);
            var level = Vector.Round(Position(left[i] * perLevel, All(StripLattice.Levels - 1f)));
            var index = MulAdd(node, All(StripLattice.Levels), level);
            indices[i] = Vector.AsVectorSingle(Vector.ConvertToInt32Native(index));
            offNode[i] = (place - node) * spacing;
        }
    }

    /// <summary>Replaces each index by its cell of spot ratios, and gives its cell of factor ratios.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LookUp(int fixing, Span<Floats> indices, Span<Floats> onFactor)
    {
        var table = tables[fixing];
        var spotCells = MemoryMarshal.Cast<Floats, int>(indices);
        var factorCells = MemoryMarshal.Cast<Floats, int>(onFactor)[..spotCells.Length];
        for (var path = 0; path < spotCells.Length; path++)
        {
            ref readonly var cell = ref table[spotCells[path]];
            spotCells[path] = cell.OnSpot;
            factorCells[path] = cell.OnFactor;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Cell[] Tabulate()
    {
        Span<Floats> onSpot = stackalloc Floats[Cells / Count];
        Span<Floats> onFactor = stackalloc Floats[Cells / Count];
        var values = lattice.Values;
        var vegas = lattice.Vegas;
        var stride = StripLattice.Levels / Count;
        var perSpacing = (float)(1 / lattice.Spacing);
        for (var cell = 0; cell < onSpot.Length; cell++)
        {
            // The edges are not solved for, so a node two in from them serves.
            var i = Math.Clamp(cell / stride, 2, StripLattice.Nodes - 3) * stride + cell % stride;
            var above = (values[i + stride] - values[i]) * perSpacing;
            var below = (values[i] - values[i - stride]) * perSpacing;
            onSpot[cell] = Pack((above + below) * 0.5f, (above - below) * (0.5f * perSpacing));
            onFactor[cell] = Pack(vegas[i], (vegas[i + stride] - vegas[i - stride]) * (0.5f * perSpacing));
        }
        var spotCells = MemoryMarshal.Cast<Floats, int>(onSpot);
        var factorCells = MemoryMarshal.Cast<Floats, int>(onFactor);
        var table = GC.AllocateUninitializedArray<Cell>(Cells);
        for (var cell = 0; cell < table.Length; cell++)
            table[cell] = new(spotCells[cell], factorCells[cell]);
        return table;
    }

    /// <summary>U′ with ½ U″, and W with W′.</summary>
    private readonly record struct Cell(int OnSpot, int OnFactor);
}

/// <summary>Rows of paths over one period of a hedge.</summary>
/// <param name="Start">At its start.</param>
/// <param name="End">At its end.</param>
/// <param name="Factor">V, as it was known at the start.</param>
/// <param name="Forward">The forward for the start.</param>
/// <param name="MeanFactor">The mean of V at the start.</param>
internal readonly record struct HedgedPeriod(
    HedgeRows Start, HedgeRows End, Floats[] Factor, double Forward, double MeanFactor);

/// <summary>Spot, M, Q and N at one instant.</summary>
internal readonly record struct HedgeRows(Floats[] Spot, Floats[] Move, Floats[] Variance, Floats[] FactorSurprise);

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Simulation;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Particles;

/// <summary>
/// Sums over particles at evenly spaced z, each particle shared linearly between its two nearest bins.
/// </summary>
/// <remarks>Linear sharing keeps every estimate continuous in the market, so a tiny tick makes a tiny change.</remarks>
internal sealed class ParticleHistogram(int blockSize)
{
    /// <summary>Sharing blurs by a fifteenth of a width, and only the small difference from the twins.</summary>
    public const int BinsPerWidth = 6;
    public const int Bins = 2 * (int)MoneynessGrid.Reach * BinsPerWidth + 1;

    private static readonly double[] Halves = [.. Enumerable.Repeat(0.5, Bins)];
    private readonly Cell[] cells = new Cell[Bins];
    private readonly Vector<int>[] index = new Vector<int>[blockSize / Count];
    private readonly Floats[] fraction = Row(blockSize), discount = Row(blockSize), variance = Row(blockSize);
    private readonly Floats[] domestic = Row(blockSize), foreign = Row(blockSize);
    private readonly RateSums sums = new(Bins);

    /// <summary>Σ D in each bin.</summary>
    public double[] Discount => sums.Discount;

    /// <summary>Σ DV in each bin.</summary>
    public double[] Variance { get; } = new double[Bins];

    /// <summary>Q/K at each bin, times the number of particles.</summary>
    public double[] Flux { get; } = new double[Bins];

    public static double Z(int bin) => (double)bin / BinsPerWidth - MoneynessGrid.Reach;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(SpotBlock block, VarianceBlock shared, double width, RateReading rates)
    {
        Floats scale = All(BinsPerWidth / width), origin = All(Bins / 2), top = All(Bins - 1f);
        Floats[] y = block.LogMoneyness, logDiscount = block.LogDiscount, home = block.DomesticFactor;
        var abroad = rates.HasOneFactor ? home : block.ForeignFactor;
        Floats domesticScale = All(rates.DomesticScale), domesticShift = All(rates.DomesticShift);
        Floats foreignScale = All(rates.ForeignScale), foreignShift = All(rates.ForeignShift);
        for (var i = 0; i < index.Length; i++)
        {
            var position = Position(MulAdd(y[i], scale, origin), top);
            index[i] = Vector.ConvertToInt32Native(position);
            fraction[i] = position - Vector.ConvertToSingle(index[i]);
            discount[i] = Exp(logDiscount[i]);
            variance[i] = discount[i] * shared.Value[i];
            domestic[i] = discount[i] * MulAdd(home[i], domesticScale, domesticShift);
            foreign[i] = Exp(logDiscount[i] + y[i]) * MulAdd(abroad[i], foreignScale, foreignShift);
        }
        Scatter();
    }

    /// <summary>Turns what was added into the sums, given eʸ at each bin, and starts again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Close(double[] growth)
    {
        Vector4 fromLeft = default;
        for (var bin = 0; bin < cells.Length; bin++)
        {
            var total = cells[bin].Sum - cells[bin].Right + fromLeft;
            fromLeft = cells[bin].Right;
            cells[bin] = default;
            sums.Discount[bin] = total.X;
            Variance[bin] = total.Y;
            sums.Domestic[bin] = total.Z;
            sums.Foreign[bin] = total.W;
        }
        sums.Flux(growth, Halves, Flux);
    }

    private static Floats[] Row(int paths) => new Floats[paths / Count];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scatter()
    {
        var table = cells;
        var at = MemoryMarshal.Cast<Vector<int>, int>(index.AsSpan());
        Span<float> right = fraction.Scalars()[..at.Length], d = discount.Scalars()[..at.Length];
        Span<float> v = variance.Scalars()[..at.Length], rd = domestic.Scalars()[..at.Length];
        var rf = foreign.Scalars()[..at.Length];
        for (var p = 0; p < at.Length; p++)
        {
            var values = new Vector4(d[p], v[p], rd[p], rf[p]);
            ref var cell = ref table[at[p]];
            cell.Sum += values;
            cell.Right += values * right[p];
        }
    }

    /// <summary>The sums between two bins, and the part of them that belongs to the one on the right.</summary>
    private struct Cell
    {
        public Vector4 Sum, Right;
    }
}

/// <summary>How δᵈ and δᶠ follow from a block's factors: each is its factor × scale + shift.</summary>
internal readonly record struct RateReading(
    double DomesticScale, double DomesticShift, double ForeignScale, double ForeignShift, bool HasOneFactor);

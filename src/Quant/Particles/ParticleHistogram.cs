using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Simulation;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Particles;

/// <summary>Sums over particles at evenly spaced z, each particle shared linearly between its two nearest bins.</summary>
/// <remarks>Linear sharing keeps every estimate continuous in the market, so a tiny tick makes a tiny change.</remarks>
internal sealed class ParticleHistogram(int blockSize)
{
    public const int BinsPerWidth = 12;
    public const int Bins = 2 * (int)MoneynessGrid.Reach * BinsPerWidth + 1;

    // For each cell: the sum, and the part of it that belongs to the bin on the right.
    private readonly (Vector4 Sum, Vector4 Right)[] hybrid = new (Vector4, Vector4)[Bins];
    private readonly Vector4[] twin = new Vector4[Bins];
    private readonly Vector<int>[] cell = new Vector<int>[blockSize / Count];
    private readonly Floats[] fraction = new Floats[blockSize / Count], discount = new Floats[blockSize / Count];
    private readonly Floats[] variance = new Floats[blockSize / Count], domestic = new Floats[blockSize / Count];
    private readonly Floats[] foreign = new Floats[blockSize / Count];

    public static double Z(int bin) => (double)bin / BinsPerWidth - MoneynessGrid.Reach;

    public void Clear()
    {
        Array.Clear(hybrid);
        Array.Clear(twin);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public HybridSums Hybrid(int bin)
    {
        var sums = hybrid[bin].Sum - hybrid[bin].Right + (bin > 0 ? hybrid[bin - 1].Right : default);
        return new(sums.X, sums.Y, sums.Z, sums.W);
    }

    /// <summary>Σ 1 and Σ V over the two-factor twins in a bin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (float Count, float Variance) Twin(int bin)
    {
        Vector4 here = twin[bin], left = bin > 0 ? twin[bin - 1] : default;
        return (here.X - here.Z + left.Z, here.Y - here.W + left.W);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddHybrid(SpotBlock block, VarianceBlock shared, ParticleStep step)
    {
        Locate(block, step.Width);
        Floats domesticMean = All(step.DomesticForward), foreignMean = All(step.ForeignForward);
        for (var i = 0; i < cell.Length; i++)
        {
            discount[i] = Exp(block.LogDiscount[i]);
            variance[i] = discount[i] * shared.Value[i];
            domestic[i] = discount[i] * (block.DomesticFactor[i] - domesticMean);
            foreign[i] = Exp(block.LogDiscount[i] + block.LogMoneyness[i]) * (block.ForeignFactor[i] - foreignMean);
        }
        var (sums, length) = (hybrid, blockSize);
        var at = MemoryMarshal.Cast<Vector<int>, int>(cell.AsSpan())[..length];
        Span<float> right = fraction.Scalars()[..length], d = discount.Scalars()[..length], v = variance.Scalars()[..length];
        Span<float> rd = domestic.Scalars()[..length], rf = foreign.Scalars()[..length];
        for (var p = 0; p < length; p++)
        {
            var terms = new Vector4(d[p], v[p], rd[p], rf[p]);
            ref var sum = ref sums[at[p]];
            sum.Sum += terms;
            sum.Right += terms * right[p];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTwin(SpotBlock block, VarianceBlock shared, ParticleStep step)
    {
        Locate(block, step.Width);
        var (sums, length) = (twin, blockSize);
        var at = MemoryMarshal.Cast<Vector<int>, int>(cell.AsSpan())[..length];
        Span<float> right = fraction.Scalars()[..length], v = shared.Value.Scalars()[..length];
        for (var p = 0; p < length; p++)
            sums[at[p]] += new Vector4(1, v[p], right[p], right[p] * v[p]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Locate(SpotBlock block, double width)
    {
        Floats scale = All(BinsPerWidth / width), origin = All(Bins / 2), top = All(Bins - 1f);
        for (var i = 0; i < cell.Length; i++)
        {
            var position = Position(MulAdd(block.LogMoneyness[i], scale, origin), top);
            cell[i] = Vector.ConvertToInt32Native(position);
            fraction[i] = position - Vector.ConvertToSingle(cell[i]);
        }
    }
}

/// <summary>Σ D, Σ DV, Σ D δᵈ and Σ D eʸ δᶠ over the four-factor particles in a bin.</summary>
internal readonly record struct HybridSums(float Discount, float Variance, float Domestic, float Foreign);

using System.Numerics;
using System.Runtime.CompilerServices;
using LsvStream.Quant.Simulation;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.PaperMethod;

/// <summary>
/// Takes the sorted, truncated sums of Algorithm 1 over a block. Spot is over the forward, and D over the bond.
/// </summary>
/// <param name="capacity">The most particles in a block.</param>
internal sealed class ParticleSums(int capacity)
{
    private readonly SpotOrder order = new(capacity);
    private readonly Floats[] scratch = Row(capacity), spot = Row(capacity), twinSpot = Row(capacity);
    private readonly Floats[] variance = Row(capacity), discount = Row(capacity), domestic = Row(capacity);
    private readonly Floats[] foreign = Row(capacity), unadjusted = Row(capacity);
    private readonly Floats[] spread = Row(capacity), spreadControl = Row(capacity);

    /// <summary>
    /// A short rate less its curve's forward is its factor less the factor's forward, which is given here.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(
        ParticleBlock block, SliceGrid grid, double domesticForward, double foreignForward, Span<NodeSums> sums)
    {
        var length = block.Variance.Value.Length;
        order.Sort(Exponentials(block.Hybrid.LogMoneyness), grid);
        order.Arrange(scratch.Scalars()[..(length * Count)], spot);
        order.Arrange(Exponentials(block.Hybrid.LogDiscount), discount);
        order.Arrange(block.Variance.Value.Scalars(), variance);
        order.Arrange(block.Hybrid.DomesticFactor.Scalars(), domestic);
        order.Arrange(block.Hybrid.ForeignFactor.Scalars(), foreign);
        if (block is { Twin: { } twin, Unadjusted: { } plainRate })
        {
            order.Arrange(Exponentials(twin.LogMoneyness), twinSpot);
            order.Arrange(plainRate.ForeignFactor.Scalars(), unadjusted);
        }
        Floats z1 = default, z1Squared = default, z2 = default, z2Squared = default;
        for (var i = 0; i < length; i++)
        {
            var home = domestic[i] - All(domesticForward);
            foreign[i] -= All(foreignForward);
            unadjusted[i] = block.Twin is null ? default : unadjusted[i] - All(foreignForward);
            spread[i] = home - foreign[i];
            spreadControl[i] = home - unadjusted[i];
            z1 += unadjusted[i];
            z1Squared = MulAdd(unadjusted[i], unadjusted[i], z1Squared);
            z2 += spreadControl[i];
            z2Squared = MulAdd(spreadControl[i], spreadControl[i], z2Squared);
        }
        for (var j = 0; j < sums.Length; j++)
        {
            var (hybrid, cross) = Kernel(grid, j, discounted: true, withTwin: block.Twin is not null);
            var call = Tail(grid.Strikes[j], isCall: true, foreign, block.Twin is null ? null : unadjusted);
            var digital = Tail(grid.Strikes[j], isCall: false, spread, block.Twin is null ? null : spreadControl);
            sums[j] = new(
                hybrid, default, cross, call with { Z = Vector.Sum(z1), ZZ = Vector.Sum(z1Squared) },
                digital with { Z = Vector.Sum(z2), ZZ = Vector.Sum(z2Squared) });
        }
        if (block.Twin is not null)
            TakeTwin(block.Twin, block.Variance, grid, sums);
    }

    private static Floats[] Row(int capacity) => new Floats[capacity / Count];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Gaussian(Floats distance, Floats curvature, Floats reach) =>
        Vector.ConditionalSelect(
            Vector.LessThanOrEqual(Vector.Abs(distance), reach), Exp(distance * distance * curvature), Floats.Zero);

    private void TakeTwin(SpotBlock twin, VarianceBlock moved, SliceGrid grid, Span<NodeSums> sums)
    {
        var spots = Exponentials(twin.LogMoneyness);
        order.Sort(spots, grid);
        order.Arrange(spots, spot);
        order.Arrange(moved.Value.Scalars(), variance);
        for (var j = 0; j < sums.Length; j++)
            sums[j] = sums[j] with { Twin = Kernel(grid, j, discounted: false, withTwin: false).Sums };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<float> Exponentials(Floats[] logs)
    {
        for (var i = 0; i < logs.Length; i++)
            scratch[i] = Exp(logs[i]);
        return scratch.Scalars()[..(logs.Length * Count)];
    }

    /// <summary>The kernel's constant factor cancels in every estimator, so it is left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (KernelSums Sums, double Cross) Kernel(SliceGrid grid, int node, bool discounted, bool withTwin)
    {
        var (first, end) = order.Window(grid.Strikes[node] - grid.Reach, grid.Strikes[node] + grid.Reach);
        Floats strike = All(grid.Strikes[node]), reach = All(grid.Reach);
        var curvature = All(-0.5 / (grid.Bandwidth * grid.Bandwidth));
        Floats weights = default, moments = default, squares = default, cross = default;
        for (var i = first; i < end; i++)
        {
            var weight = Gaussian(spot[i] - strike, curvature, reach) * (discounted ? discount[i] : Floats.One);
            var moment = weight * variance[i];
            weights += weight;
            moments += moment;
            squares = MulAdd(moment, moment, squares);
            if (withTwin)
                cross = MulAdd(moment * variance[i], Gaussian(twinSpot[i] - strike, curvature, reach), cross);
        }
        return (new(Vector.Sum(weights), Vector.Sum(moments), Vector.Sum(squares)), Vector.Sum(cross));
    }

    /// <summary>
    /// Y = D (S − K)⁺ or D 1{S ≥ K}, X = Y × rate and Z = control. With no control, only X is summed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ControlSums Tail(double strike, bool isCall, Floats[] rate, Floats[]? control)
    {
        var (first, end) = order.Window(strike, float.MaxValue);
        var level = All(strike);
        Floats x = default, y = default, xx = default, yy = default, xy = default, xz = default, yz = default;
        for (var i = first; i < end; i++)
        {
            var payoff = isCall ? discount[i] * (spot[i] - level) : discount[i];
            var yi = Vector.ConditionalSelect(Vector.GreaterThanOrEqual(spot[i], level), payoff, Floats.Zero);
            var xi = yi * rate[i];
            x += xi;
            if (control is null)
                continue;
            y += yi;
            xx = MulAdd(xi, xi, xx);
            yy = MulAdd(yi, yi, yy);
            xy = MulAdd(xi, yi, xy);
            xz = MulAdd(xi, control[i], xz);
            yz = MulAdd(yi, control[i], yz);
        }
        return new(
            X: Vector.Sum(x), Y: Vector.Sum(y), Z: 0,
            XX: Vector.Sum(xx), YY: Vector.Sum(yy), ZZ: 0,
            XY: Vector.Sum(xy), XZ: Vector.Sum(xz), YZ: Vector.Sum(yz));
    }
}

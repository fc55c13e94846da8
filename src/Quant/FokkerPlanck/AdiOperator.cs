using System.Runtime.CompilerServices;
using LsvStream.Domain.Models;
using LsvStream.Quant.Numerics;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.FokkerPlanck;

/// <summary>One step's Fokker–Planck operator times dt, split by direction, with each one's implicit solve.</summary>
/// <remarks>
/// It is the transpose of the backward generator, so mass is conserved and V = 0 needs no boundary condition.
/// With m = E[V], s the width and λ = s′/s, the generator is
/// α²mx/(2s²) (∂zz − s∂z) − λz ∂z + ξ²x/(2m) ∂xx + κθ(1 − x)/m ∂x + ρξαx/s ∂zx.
/// </remarks>
internal sealed class AdiOperator
{
    /// <summary>Below this growth of ln s in a step, the exact ∫dt/s² is 0/0 and s is taken as constant.</summary>
    private const double LeastGrowth = 1e-9;

    private readonly HestonParameters heston;
    private readonly double[] z, x;
    private readonly Stencil[] zSlope, zCurvature;
    private readonly VarianceSweep varianceSweep;
    private readonly int stride;
    private readonly Floats[] xLanes;
    private readonly RowRates xCross;
    private readonly CrossRates[] zCross;

    // The rates at which mass leaves a cell for the z node below and above, and the factors of I − θA in z.
    private readonly CellTable down, up, pivot, eliminated, carried, flow;

    public AdiOperator(HestonParameters heston, double[] z, double[] x)
    {
        this.heston = heston;
        this.z = z;
        this.x = x;
        stride = x.Length / Count;
        zSlope = [.. z.Select((_, k) => Stencil.Slope(z, k))];
        zCurvature = [.. z.Select((_, k) => Stencil.Curvature(z, k))];
        zCross = new CrossRates[z.Length + 2];
        varianceSweep = new(x);
        xLanes = new Floats[stride];
        xCross = new(x.Length);
        for (var j = 0; j < x.Length; j++)
        {
            var slope = j == 0 || j == x.Length - 1 ? default : Stencil.Slope(x, j);
            xLanes.Scalars()[j] = (float)x[j];
            xCross.Set(j, x[j] * slope.Lower, x[j] * slope.Upper);
        }
        down = NewTable();
        up = NewTable();
        pivot = NewTable();
        eliminated = NewTable();
        carried = NewTable();
        flow = NewTable();

        // The weight that damps stiff modes fully, raised to in 't Hout and Mishra's bound for strong correlation.
        Theta = (float)Math.Max(1 - Math.Sqrt(0.5), (1 + Math.Abs(heston.Rho)) / 6);
    }

    private float Theta { get; }

    public CellTable NewTable() => new(z.Length, x.Length);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prepare(TimeStep step, ReadOnlySpan<double> leverage)
    {
        var mean = heston.Mean(step);
        var growth = Math.Log(step.EndWidth / step.StartWidth);

        // ∫dt/s² and ∫dt/s exactly, which keeps a Gaussian still in z even over a step that doubles the width.
        var overSquaredWidth = growth > LeastGrowth
            ? 2 * growth / step.ForwardVariance
            : step.Length / (step.EndWidth * step.EndWidth);
        var overWidth = 2 * step.Length / (step.StartWidth + step.EndWidth);
        var reversion = step.Length * heston.Kappa * heston.Theta / mean;
        var xi = heston.XiOver(step.Start, step.End);
        var diffusion = 0.5 * step.Length * xi * xi / mean;
        varianceSweep.Prepare(reversion, diffusion, Theta);
        CellView toLower = down.Cells(), toUpper = up.Cells();
        for (var i = 0; i < z.Length; i++)
        {
            var inside = i > 0 && i < z.Length - 1 ? 1 : 0;
            var slope = zSlope[i];
            var curvature = zCurvature[i];
            var half = 0.5 * inside * leverage[i] * leverage[i] * mean;
            var lowerPerX = All(half * (curvature.Lower * overSquaredWidth - slope.Lower * overWidth));
            var upperPerX = All(half * (curvature.Upper * overSquaredWidth - slope.Upper * overWidth));
            var lowerDrift = All(-growth * z[i] * slope.Lower);
            var upperDrift = All(-growth * z[i] * slope.Upper);
            for (var j = 0; j < stride; j++)
            {
                toLower[i * stride + j] = MulAdd(lowerPerX, xLanes[j], lowerDrift);
                toUpper[i * stride + j] = MulAdd(upperPerX, xLanes[j], upperDrift);
            }
            var covariance = inside * heston.Rho * xi * leverage[i] * overWidth;
            zCross[i + 1] = new((float)(covariance * slope.Lower), (float)(covariance * slope.Upper));
        }
        FactorZ();
    }

    /// <summary>The first half of a modified Craig–Sneyd step: a trial increment of <paramref name="p"/>.</summary>
    /// <remarks><paramref name="change"/> comes in holding any explicit terms of the caller's.</remarks>
    public void Predict(CellTable p, CellTable change, CellTable trial)
    {
        Apply(p, crossWeight: 1, weight: 1, change);
        Solve(change, trial);
    }

    /// <summary>The second half, which moves <paramref name="p"/>.</summary>
    /// <remarks>The caller first adds half its explicit terms of the trial to <paramref name="change"/>.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Correct(CellTable trial, CellTable change, CellTable p)
    {
        Apply(trial, crossWeight: 0.5f, weight: 0.5f - Theta, change);
        Solve(change, trial);
        CellView cells = p.Cells(), increment = trial.Cells();
        for (nint i = 0, count = p.Registers.Length; i < count; i++)
            cells[i] += increment[i];
    }

    /// <summary>Adds (crossWeight A₀ + weight (A₁ + A₂)) p to <paramref name="sum"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply(CellTable p, float crossWeight, float weight, CellTable sum)
    {
        flow.Registers.Clear();
        xCross.AddFlow(p, crossWeight, flow);
        varianceSweep.Rates.AddFlow(p, weight, sum);
        var columns = x.Length;
        CellView total = sum.Cells(), here = p.Cells(), below = p.Cells(-columns), above = p.Cells(columns);
        CellView toLower = down.Cells(), toUpper = up.Cells();
        CellView fromBelow = up.Cells(-columns), fromAbove = down.Cells(columns);
        CellView crossHere = flow.Cells(), crossBelow = flow.Cells(-columns), crossAbove = flow.Cells(columns);
        for (nint row = 0, i = 0; row < z.Length; row++)
        {
            var fromLowerRow = All(zCross[row].Up);
            var fromUpperRow = All(zCross[row + 2].Down);
            var leaving = All(-zCross[row + 1].Down - zCross[row + 1].Up);
            for (var end = i + stride; i < end; i++)
            {
                var inflow = MulAdd(fromBelow[i], below[i], fromAbove[i] * above[i]);
                var alongZ = inflow - (toLower[i] + toUpper[i]) * here[i];
                var cross = MulAdd(fromUpperRow, crossAbove[i], leaving * crossHere[i]);
                cross = MulAdd(fromLowerRow, crossBelow[i], cross);
                total[i] += MulAdd(alongZ, All(weight), cross);
            }
        }
    }

    /// <summary>Sets <paramref name="result"/> to (I − θA₂)⁻¹ (I − θA₁)⁻¹ <paramref name="source"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(CellTable source, CellTable result)
    {
        CellView given = source.Cells(), swept = flow.Cells();
        CellView inverse = pivot.Cells(), gain = carried.Cells(), back = eliminated.Cells();
        CellView below = flow.Cells(-x.Length), above = flow.Cells(x.Length);
        nint count = flow.Registers.Length;
        for (nint i = 0; i < count; i++)
            swept[i] = MulAdd(gain[i], below[i], given[i] * inverse[i]);
        for (var i = count - 1; i >= 0; i--)
            swept[i] = MulAdd(back[i], above[i], swept[i]);
        varianceSweep.Solve(flow, result, z.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FactorZ()
    {
        CellView toLower = down.Cells(), toUpper = up.Cells();
        CellView fromBelow = up.Cells(-x.Length), fromAbove = down.Cells(x.Length);
        CellView inverse = pivot.Cells(), gain = carried.Cells();
        CellView back = eliminated.Cells(), backBelow = eliminated.Cells(-x.Length);
        var theta = All(Theta);
        for (nint i = 0, count = pivot.Registers.Length; i < count; i++)
        {
            var inflow = theta * fromBelow[i];
            inverse[i] = Floats.One / (MulAdd(theta, toLower[i] + toUpper[i], Floats.One) - inflow * backBelow[i]);
            gain[i] = inflow * inverse[i];
            back[i] = theta * fromAbove[i] * inverse[i];
        }
    }

    /// <summary>The z part of the cross term: the shares of a row's flow in x that go down and up a row.</summary>
    private readonly record struct CrossRates(float Down, float Up);
}

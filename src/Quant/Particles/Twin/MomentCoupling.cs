using System.Runtime.CompilerServices;
using LsvStream.Domain.Models;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Numerics;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Particles.Twin;

/// <summary>What the twin's rate adds to one step of each Hermite moment's Fokker–Planck equation.</summary>
/// <remarks>
/// With s = Var X it is, for hₙ: −nσ²/(2s) hₙ − a√((n + 1)s) hₙ₊₁ − ∂y Fₙ, where the flux is
/// Fₙ = √((n + 1)s) hₙ₊₁ + μ hₙ + √n (√s + ρσα√V/√s) hₙ₋₁.
/// </remarks>
internal sealed class MomentCoupling
{
    /// <summary>Below this change in its log, a quantity's logarithmic mean is 0/0 and its start will do.</summary>
    private const double LeastGrowth = 1e-9;

    private readonly HestonParameters heston;
    private readonly Floats[] rootX;
    private readonly CellTable flux, belowSpeed;

    // A unit of flux sends these masses to the rows below and above. There is a spare row at each end.
    private readonly float[] down, up;
    private float speed, drift, decay, discounting;

    public MomentCoupling(HestonParameters heston, double[] z, double[] x)
    {
        this.heston = heston;
        rootX = new Floats[x.Length / Count];
        Array.ConvertAll(x, node => (float)Math.Sqrt(node)).CopyTo(rootX.Scalars());
        flux = new(z.Length, x.Length);
        belowSpeed = new(z.Length, x.Length);
        down = new float[z.Length + 2];
        up = new float[z.Length + 2];
        for (var row = 1; row < z.Length - 1; row++)
        {
            down[row + 1] = (float)Stencil.Slope(z, row).Lower;
            up[row + 1] = (float)Stencil.Slope(z, row).Upper;
        }
    }

    /// <summary>Integrates the coefficients over <paramref name="step"/>, which is all or part of the rate's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prepare(TimeStep step, TwinRate rate, ReadOnlySpan<double> leverage)
    {
        var dt = step.Length;
        var start = Math.Sqrt(rate.VarianceAt(step.Start));
        var end = Math.Sqrt(rate.VarianceAt(step.End));
        speed = (float)(0.5 * dt * (start / step.StartWidth + end / step.EndWidth));
        drift = (float)(rate.Drift * dt / step.MiddleWidth);
        decay = (float)(rate.Reversion * dt + Math.Log(end / start));
        discounting = (float)(0.5 * dt * (start + end) * rate.DomesticShare);

        // √s × width grows like t, so its logarithmic mean balances the decay even over a step that doubles t.
        var scale = LogarithmicMean(start * step.StartWidth, end * step.EndWidth);
        var covariance = rate.SpotCorrelation * rate.Vol * Math.Sqrt(heston.Mean(step)) * dt / scale;
        var cells = belowSpeed.Cells();
        for (int row = 0, i = 0; row < leverage.Length; row++)
        {
            for (var j = 0; j < rootX.Length; j++, i++)
                cells[i] = MulAdd(All(covariance * leverage[row]), rootX[j], All(speed));
        }
    }

    /// <summary>Adds <paramref name="weight"/> times the terms of moment n to <paramref name="sum"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(CellTable[] moments, int n, float weight, CellTable sum)
    {
        // The moment after the last is taken as zero.
        var rootAbove = n + 1 < moments.Length ? weight * MathF.Sqrt(n + 1) : 0;
        CellView here = moments[n].Cells(), flow = flux.Cells(), total = sum.Cells(), speeds = belowSpeed.Cells();
        var below = moments[Math.Max(n - 1, 0)].Cells();
        var above = moments[Math.Min(n + 1, moments.Length - 1)].Cells();
        Floats onBelow = All(weight * MathF.Sqrt(n)), onHere = All(weight * drift), onAbove = All(rootAbove * speed);
        for (nint i = 0, count = flux.Registers.Length; i < count; i++)
            flow[i] = MulAdd(onBelow * speeds[i], below[i], MulAdd(onHere, here[i], onAbove * above[i]));

        Floats decaying = All(-weight * n * decay), discounted = All(-rootAbove * discounting);
        var columns = rootX.Length * Count;
        CellView flowBelow = flux.Cells(-columns), flowAbove = flux.Cells(columns);
        for (nint row = 0, i = 0; row < down.Length - 2; row++)
        {
            Floats fromBelow = All(up[row]), fromAbove = All(down[row + 2]);
            var leaving = All(-down[row + 1] - up[row + 1]);
            for (var end = i + rootX.Length; i < end; i++)
            {
                var inflow = MulAdd(fromBelow, flowBelow[i], MulAdd(fromAbove, flowAbove[i], leaving * flow[i]));
                total[i] += MulAdd(decaying, here[i], MulAdd(discounted, above[i], inflow));
            }
        }
    }

    private static double LogarithmicMean(double start, double end)
    {
        var growth = Math.Log(end / start);
        return Math.Abs(growth) > LeastGrowth ? (end - start) / growth : start;
    }
}

using System.Runtime.CompilerServices;
using LsvStream.Domain.Models;
using LsvStream.Quant.ShortRates;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Simulation;

/// <summary>
/// One time step of the model's SDE: the only copy of the dynamics, for calibration and pricing alike.
/// </summary>
/// <remarks>
/// dy = (δᵈ − δᶠ − ½α²V) dt + α√V dW, where δ is a short rate less its curve's forward. The leverage is frozen over
/// the step, so the weak error is first order. Call <see cref="AdvanceVariance"/>, then <see cref="AdvanceSpot"/>.
/// </remarks>
internal sealed class SdeStep
{
    private readonly SquareRootStep variance;
    private readonly double xi;
    private readonly RateStep? domestic, foreign;
    private readonly float halfDt, rho, rhoBar;

    public SdeStep(Dynamics dynamics, double start, double end)
    {
        var heston = dynamics.Variance;
        xi = heston.XiOver(start, end);
        variance = new(heston.Kappa, heston.Theta, xi, end - start);
        domestic = RateStep.Of(dynamics.Domestic, start, end);
        foreign = RateStep.Of(dynamics.Foreign, start, end);
        halfDt = (float)(0.5 * (end - start));
        rho = (float)heston.Rho;
        Loadings = new(dynamics, start, end);
        rhoBar = Loadings.SpotOwn;
    }

    public RateLoadings Loadings { get; }

    /// <summary>The part of spot's move that is its own: α ∫√V dW − ½α² ∫V dt.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Diffuse(SpotBlock block, VarianceBlock moved, LeverageTable leverage)
    {
        Floats[] y = block.LogMoneyness, alpha = block.Leverage, integral = moved.Integral, spotShock = moved.SpotShock;
        leverage.Read(y, alpha);
        for (var i = 0; i < y.Length; i++)
            y[i] = MulAdd(alpha[i], MulAdd(alpha[i] * -0.5f, integral[i], spotShock[i]), y[i]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AdvanceVariance(VarianceBlock block, StepNormals normals)
    {
        block.Xi = xi;
        Floats[] v = block.Value, integral = block.Integral;
        Floats[] innovation = block.Innovation, spotShock = block.SpotShock;
        Floats[] zVariance = normals.Variance, zSpot = normals.Spot;
        for (var i = 0; i < v.Length; i++)
        {
            var shock = variance.Shock(v[i], zVariance[i], out var mean, out var deviation);
            var expected = variance.MeanIntegral(v[i]);
            innovation[i] = deviation * shock;
            v[i] = Max(Floats.Zero, mean + innovation[i]);
            integral[i] = Max(Floats.Zero, MulAdd(innovation[i], All(halfDt), expected));
            spotShock[i] = MulAdd(Sqrt(expected) * rho, shock, Sqrt(integral[i]) * rhoBar * zSpot[i]);
        }
    }

    /// <summary>Moves spot and the rates. A <paramref name="rateNoiseSign"/> of −1 flips their own noise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AdvanceSpot(
        SpotBlock block, VarianceBlock moved, LeverageTable leverage, StepNormals normals, float rateNoiseSign = 1)
    {
        Diffuse(block, moved, leverage);
        if (domestic is not null)
            AdvanceDomestic(domestic, block, normals, rateNoiseSign);
        if (foreign is not null)
            AdvanceForeign(foreign, block, moved.Integral, normals, rateNoiseSign);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AdvanceDomestic(RateStep rate, SpotBlock block, StepNormals normals, float sign)
    {
        Floats[] g = block.DomesticFactor, y = block.LogMoneyness, logDiscount = block.LogDiscount;
        Floats[] zSpot = normals.Spot, zDomestic = normals.Domestic;
        Floats onSpot = All(Loadings.DomesticOnSpot), own = All(sign * Loadings.DomesticOwn);
        for (var i = 0; i < g.Length; i++)
        {
            var normal = MulAdd(onSpot, zSpot[i], own * zDomestic[i]);
            var shock = rate.Factor.Shock(g[i], normal, out var mean, out var deviation);
            var next = Max(Floats.Zero, MulAdd(deviation, shock, mean));
            var excess = rate.ExcessIntegral(g[i], next - mean);
            g[i] = next;
            y[i] += excess;
            logDiscount[i] -= excess;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AdvanceForeign(
        RateStep rate, SpotBlock block, Floats[] varianceIntegral, StepNormals normals, float sign)
    {
        Floats[] g = block.ForeignFactor, y = block.LogMoneyness, alpha = block.Leverage;
        Floats[] zSpot = normals.Spot, zDomestic = normals.Domestic, zForeign = normals.Foreign;
        Floats onSpot = All(Loadings.ForeignOnSpot), onDomestic = All(sign * Loadings.ForeignOnDomestic);
        Floats own = All(sign * Loadings.ForeignOwn), spotForeign = All(Loadings.SpotForeign);
        for (var i = 0; i < g.Length; i++)
        {
            var normal = MulAdd(onSpot, zSpot[i], MulAdd(onDomestic, zDomestic[i], own * zForeign[i]));
            var shock = rate.Factor.Shock(g[i], normal, out var mean, out var deviation);

            // The quanto drift is minus the step's covariance of the factor with ln S.
            var quanto = alpha[i] * Sqrt(varianceIntegral[i]) * spotForeign;
            var next = Max(Floats.Zero, MulAdd(deviation, shock - quanto, mean));
            y[i] -= rate.ExcessIntegral(g[i], next - mean);
            g[i] = next;
        }
    }

    private sealed class RateStep(CirParameters cir, double start, double end)
    {
        public readonly SquareRootStep Factor = new(cir.Kappa, cir.Theta, cir.Xi, end - start);
        private readonly Floats halfDt = All(0.5 * (end - start));
        private readonly Floats logBondChange =
            All(new ShortRate(cir).LogBond(end) - new ShortRate(cir).LogBond(start));

        public static RateStep? Of(CirParameters? cir, double start, double end) =>
            cir is null ? null : new(cir, start, end);

        /// <summary>∫δ dt: the exact mean of ∫g dt, the trapezoid rule on the innovation, and the shift.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Floats ExcessIntegral(Floats g, Floats innovation) =>
            MulAdd(innovation, halfDt, Factor.MeanIntegral(g) + logBondChange);
    }
}

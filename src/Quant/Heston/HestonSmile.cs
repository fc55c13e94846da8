using System.Collections.Immutable;
using System.Numerics;
using LsvStream.Domain.Models;
using LsvStream.Quant.Markets;
using LsvStream.Quant.Numerics;
using LsvStream.Quant.ShortRates;

namespace LsvStream.Quant.Heston;

/// <summary>One expiry's Heston–2CIR++ vols, with rates independent of spot (the paper's appendix F). Not thread-safe.</summary>
/// <remarks>
/// With φ the characteristic function of ln(S/F) under the forward measure, Lewis's formula gives the time value at k as
/// Black's + e^(k/2) / π ∫ Re[e^(−iuk) (φ_Black − φ)(u − i/2)] / (u² + 1/4) du. The shifts cancel against the forward.
/// Everything that the variance parameters do not touch is worked out once.
/// </remarks>
internal sealed class HestonSmile
{
    /// <summary>Derivatives are in ln v₀, ln κ, ln θ, ln(2κθ/ξ²) and ρ.</summary>
    public const int DerivativeCount = 5;

    /// <summary>Below this share of the deviation, a time value is quadrature error.</summary>
    private const double SmallestTimeValue = 1e-6;

    private readonly double time, deviation;
    private readonly ImmutableArray<SmilePoint> points;
    private readonly double[] frequencies, controls;
    private readonly Complex[] logRates, kernels, transforms;

    public HestonSmile(double time, ImmutableArray<SmilePoint> points, CirParameters? domestic, CirParameters? foreign, FourierRule rule)
    {
        (this.time, this.points, deviation) = (time, points, CentralVol(points) * Math.Sqrt(time));
        (frequencies, logRates, controls) = (new double[rule.Count], new Complex[rule.Count], new double[points.Length]);
        (kernels, transforms) = (new Complex[points.Length * rule.Count], new Complex[(1 + DerivativeCount) * rule.Count]);
        var scales = new double[points.Length];
        for (var i = 0; i < points.Length; i++)
            (controls[i], scales[i]) = (Black.TimeValue(points[i].Moneyness, deviation), Math.Exp(0.5 * points[i].Moneyness));
        for (var j = 0; j < rule.Count; j++)
        {
            var u = frequencies[j] = rule.Nodes[j] / deviation;
            var weight = rule.Weights[j] / (deviation * Math.PI * (u * u + 0.25));
            var black = Math.Exp(-0.5 * deviation * deviation * (u * u + 0.25));
            for (var i = 0; i < points.Length; i++)
            {
                var (sin, cos) = Math.SinCos(u * points[i].Moneyness);
                kernels[i * rule.Count + j] = weight * scales[i] * new Complex(cos, -sin);
                controls[i] += weight * scales[i] * cos * black;
            }
        }
        AddRate(domestic, -1);
        AddRate(foreign, 1);
    }

    /// <summary>The quoted vol nearest the forward.</summary>
    public static double CentralVol(ImmutableArray<SmilePoint> points) => points.MinBy(point => Math.Abs(point.Moneyness)).Vol;

    /// <summary>Each point's vol and, unless <paramref name="derivatives"/> is empty, its derivatives a stride apart.</summary>
    public void Vols(HestonParameters heston, Span<double> vols, Span<double> derivatives = default, int stride = 0)
    {
        Transform(heston, !derivatives.IsEmpty);
        var rootTime = Math.Sqrt(time);
        for (var i = 0; i < points.Length; i++)
        {
            var (timeValue, floor) = (controls[i] - Integral(i, 0), SmallestTimeValue * Math.Min(deviation, 1));
            var implied = Black.ImpliedDeviation(points[i].Moneyness, Math.Max(timeValue, floor), points[i].Vol * rootTime);
            vols[i] = implied / rootTime;
            if (derivatives.IsEmpty)
                continue;
            var volPerValue = timeValue > floor ? 1 / (Black.Vega(points[i].Moneyness, implied) * rootTime) : 0;
            for (var k = 0; k < DerivativeCount; k++)
                derivatives[k * stride + i] = -Integral(i, 1 + k) * volPerValue;
        }
    }

    /// <summary>A rate contributes E[exp(−λ∫g)] / P^λ, with λ = 1/2 − iu at home and 1/2 + iu abroad.</summary>
    private void AddRate(CirParameters? cir, int sign)
    {
        if (cir is not { Xi: > 0 })
            return;
        var logBond = CirBond.LogPrice(cir, time);
        for (var j = 0; j < frequencies.Length; j++)
        {
            var lambda = new Complex(0.5, sign * frequencies[j]);
            var transform = new SquareRootTransform(lambda, cir.Kappa, cir.Xi * cir.Xi, time);
            logRates[j] -= cir.G0 * transform.Slope + cir.Kappa * cir.Theta * transform.Level + lambda * logBond;
        }
    }

    private void Transform(HestonParameters heston, bool withDerivatives)
    {
        var (count, drift, xiSquared) = (frequencies.Length, heston.Kappa * heston.Theta, heston.Xi * heston.Xi);
        for (var j = 0; j < count; j++)
        {
            var u = frequencies[j];
            var reversionPerRho = -heston.Xi * new Complex(0.5, u);
            var transform = new SquareRootTransform(0.5 * (u * u + 0.25), heston.Kappa + heston.Rho * reversionPerRho, xiSquared, time);
            var (byStart, byDrift) = (-heston.V0 * transform.Slope, -drift * transform.Level);
            var value = transforms[j] = SquareRootTransform.Exp(byStart + byDrift + logRates[j]);
            if (!withDerivatives)
                continue;
            var byReversion = transform.Derivative(heston.V0, drift, 1, 0);
            var byLogXiSquared = transform.Derivative(heston.V0, drift, 0.5 * heston.Rho * reversionPerRho, xiSquared);
            transforms[count + j] = value * byStart;
            transforms[2 * count + j] = value * (byDrift + byLogXiSquared + heston.Kappa * byReversion);
            transforms[3 * count + j] = value * (byDrift + byLogXiSquared);
            transforms[4 * count + j] = -value * byLogXiSquared;
            transforms[5 * count + j] = value * byReversion * reversionPerRho;
        }
    }

    private double Integral(int point, int transform)
    {
        var count = frequencies.Length;
        ReadOnlySpan<Complex> kernel = kernels.AsSpan(point * count, count), values = transforms.AsSpan(transform * count, count);
        var sum = 0.0;
        for (var j = 0; j < kernel.Length; j++)
            sum += kernel[j].Real * values[j].Real - kernel[j].Imaginary * values[j].Imaginary;
        return sum;
    }
}

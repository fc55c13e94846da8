using System.Collections.Immutable;
using System.Numerics;
using System.Runtime.CompilerServices;
using LsvStream.Domain.Models;
using LsvStream.Quant.Markets;
using LsvStream.Quant.Numerics;
using LsvStream.Quant.ShortRates;

namespace LsvStream.Quant.Heston;

/// <summary>One expiry's Heston–2CIR++ vols, with rates independent of spot (the paper's appendix F).</summary>
/// <remarks>
/// With φ the characteristic function of ln(S/F) under the forward measure, Lewis's formula gives the time value at k
/// as Black's + e^(k/2) / π ∫ Re[e^(−iuk) (φ_Black − φ)(u − i/2)] / (u² + 1/4) du. The shifts cancel against the
/// forward. Everything that the variance parameters do not touch is worked out once. Not thread-safe.
/// </remarks>
internal sealed class HestonSmile
{
    /// <summary>Derivatives are in ln v₀, ln κ, ln θ, ln(2κθ/ξ²) and ρ.</summary>
    public const int DerivativeCount = 5;

    /// <summary>Below this share of the deviation, a time value is quadrature error.</summary>
    private const double SmallestTimeValue = 1e-6;

    private readonly double time;
    private readonly double deviation;
    private readonly ImmutableArray<SmilePoint> points;
    private readonly Doubles[] frequencies;

    /// <summary>By point: Black's time value plus the integral of φ_Black.</summary>
    private readonly double[] controls;

    /// <summary>By frequency: what the two rates add to ln φ.</summary>
    private readonly ComplexLanes[] logRates;

    /// <summary>By point, then frequency: all that multiplies φ in the integral.</summary>
    private readonly ComplexLanes[] kernels;

    /// <summary>φ by frequency, and then each of its derivatives.</summary>
    private readonly ComplexLanes[] transforms;

    public HestonSmile(
        double time, ImmutableArray<SmilePoint> points, ShortRate domestic, ShortRate foreign, FourierRule rule)
    {
        this.time = time;
        this.points = points;
        deviation = CentralVol(points) * Math.Sqrt(time);
        frequencies = Array.ConvertAll(rule.Nodes, node => node / deviation);
        controls = [.. points.Select(point => Black.TimeValue(point.Moneyness, deviation))];
        logRates = new ComplexLanes[frequencies.Length];
        kernels = new ComplexLanes[points.Length * frequencies.Length];
        transforms = new ComplexLanes[(1 + DerivativeCount) * frequencies.Length];
        double[] scales = [.. points.Select(point => Math.Exp(0.5 * point.Moneyness))];
        for (var j = 0; j < frequencies.Length; j++)
        {
            var u = frequencies[j];
            var lambda = Lambda(u);
            var weight = rule.Weights[j] / (2 * Math.PI * deviation * lambda);
            var black = Vector.Exp(-deviation * deviation * lambda);
            for (var i = 0; i < points.Length; i++)
            {
                var (sin, cos) = Vector.SinCos(points[i].Moneyness * u);
                var size = scales[i] * weight;
                kernels[i * frequencies.Length + j] = new(size * cos, -size * sin);
                controls[i] += Vector.Sum(size * cos * black);
            }
            logRates[j] = domestic.LogTransform(OnContour(-u), time) + foreign.LogTransform(OnContour(u), time);
        }
    }

    /// <summary>The quoted vol nearest the forward.</summary>
    public static double CentralVol(ImmutableArray<SmilePoint> points) =>
        points.MinBy(point => Math.Abs(point.Moneyness)).Vol;

    /// <summary>Each point's vol and, unless that span is empty, its derivatives a stride apart.</summary>
    public void Vols(HestonParameters heston, Span<double> vols, Span<double> derivatives = default, int stride = 0)
    {
        Transform(heston, !derivatives.IsEmpty);
        var rootTime = Math.Sqrt(time);
        var floor = SmallestTimeValue * Math.Min(deviation, 1);
        for (var i = 0; i < points.Length; i++)
        {
            var moneyness = points[i].Moneyness;
            var timeValue = controls[i] - Integral(i, 0);
            var implied = Black.ImpliedDeviation(moneyness, Math.Max(timeValue, floor), points[i].Vol * rootTime);
            vols[i] = implied / rootTime;
            if (derivatives.IsEmpty)
                continue;
            var volPerValue = timeValue > floor ? 1 / (Black.Vega(moneyness, implied) * rootTime) : 0;
            for (var k = 0; k < DerivativeCount; k++)
                derivatives[k * stride + i] = -Integral(i, 1 + k) * volPerValue;
        }
    }

    /// <summary>1/2 + iu.</summary>
    private static ComplexLanes OnContour(Doubles u) => new(new(0.5), u);

    /// <summary>(u² + 1/4) / 2: what multiplies the integrated variance in −ln φ.</summary>
    private static Doubles Lambda(Doubles u) => 0.5 * (u * u + new Doubles(0.25));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transform(HestonParameters heston, bool withDerivatives)
    {
        var count = frequencies.Length;
        var drift = heston.Kappa * heston.Theta;
        var xiSquared = heston.Xi * heston.Xi;
        for (var j = 0; j < count; j++)
        {
            var u = frequencies[j];
            var reversionPerRho = -heston.Xi * OnContour(u);
            var reversion = heston.Kappa + heston.Rho * reversionPerRho;
            var transform = new SquareRootTransform(new(Lambda(u), Doubles.Zero), reversion, xiSquared, time);
            var byStart = -heston.V0 * transform.Slope;
            var byDrift = -drift * transform.Level;
            var value = (byStart + byDrift + logRates[j]).Exp();
            transforms[j] = value;
            if (!withDerivatives)
                continue;
            var byReversion = transform.Derivative(heston.V0, drift, 1, 0);
            var byLogXiSquared = transform.Derivative(heston.V0, drift, 0.5 * heston.Rho * reversionPerRho, xiSquared);
            transforms[count + j] = value * byStart;
            transforms[2 * count + j] = value * (byDrift + byLogXiSquared + heston.Kappa * byReversion);
            transforms[3 * count + j] = value * (byDrift + byLogXiSquared);
            transforms[4 * count + j] = -1 * value * byLogXiSquared;
            transforms[5 * count + j] = value * byReversion * reversionPerRho;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Integral(int point, int transform)
    {
        var count = frequencies.Length;
        ReadOnlySpan<ComplexLanes> kernel = kernels.AsSpan(point * count, count);
        ReadOnlySpan<ComplexLanes> values = transforms.AsSpan(transform * count, count);
        var sum = Doubles.Zero;
        for (var j = 0; j < kernel.Length; j++)
            sum += kernel[j].Real * values[j].Real - kernel[j].Imaginary * values[j].Imaginary;
        return Vector.Sum(sum);
    }
}

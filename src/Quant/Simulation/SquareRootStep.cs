using System.Numerics;
using System.Runtime.CompilerServices;
using LsvStream.Quant.ShortRates;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Simulation;

/// <summary>Andersen's quadratic-exponential step of dx = κ(θ − x) dt + ξ √x dW, exact in two moments.</summary>
internal readonly struct SquareRootStep
{
    /// <summary>Andersen's switch from the quadratic to the exponential law, in ψ = variance / mean².</summary>
    private const float CriticalPsi = 1.5f;

    /// <summary>Below this ψ, two terms of the series give the shock's variance to a few parts in 100,000.</summary>
    private const float SmallPsi = 0.03f;

    /// <summary>Keeps ψ finite for a factor that is stuck at zero.</summary>
    private const float LeastMean = 1e-15f;

    private readonly Floats theta, pull, variancePerUnit, varianceAtZero, memory, integralAtZero;

    public SquareRootStep(double kappa, double theta, double xi, double dt)
    {
        var decayed = MeanReversion.DecayedTime(kappa, dt);
        this.theta = All(theta);
        pull = All(kappa * decayed);
        variancePerUnit = All(xi * xi * decayed * Math.Exp(-kappa * dt));
        varianceAtZero = All(0.5 * theta * xi * xi * kappa * decayed * decayed);
        memory = All(decayed);
        integralAtZero = All(theta * Math.Max(0, dt - decayed));
    }

    /// <summary>E[∫x dt] over the step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Floats MeanIntegral(Floats x) => MulAdd(x, memory, integralAtZero);

    /// <summary>The next value is <c>mean + deviation × shock</c>, where the shock has mean 0 and variance 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Floats Shock(Floats x, Floats normal, out Floats mean, out Floats deviation)
    {
        mean = MulAdd(theta - x, pull, x);
        deviation = Sqrt(MulAdd(x, variancePerUnit, varianceAtZero));
        var spread = deviation / (mean + All(LeastMean));
        var psi = spread * spread;

        // The shock is a (b + Z)², less its mean, over its deviation. Far from zero its series in ψ needs no roots.
        var chiSquared = spread * MulAdd(normal, normal, All(-1f));
        if (Vector.LessThanAll(psi, All(SmallPsi)))
        {
            var onNormal = MulAdd(psi, All(-1f / 16), Floats.One);
            var onChiSquared = MulAdd(psi, All(1f / 32), All(0.25f));
            return MulAdd(onNormal, normal, onChiSquared * chiSquared);
        }

        // k = a b² / mean.
        var k = Sqrt(MulAdd(Min(psi, All(CriticalPsi)), All(-0.5f), Floats.One));
        var half = All(0.5f) / (Floats.One + k);
        var shock = MulAdd(Sqrt(k * half) * 2f, normal, half * chiSquared);
        if (!Vector.GreaterThanAny(psi, All(CriticalPsi)))
            return shock;

        // An atom at zero and an exponential tail whose mean is `stretch` times the whole mean.
        var stretch = MulAdd(psi, All(0.5f), All(0.5f));
        var overMean = Max(Floats.Zero, NormalToExponential(normal) - Log(stretch)) * stretch;
        var isExponential = Vector.GreaterThan(psi, All(CriticalPsi));
        return Vector.ConditionalSelect(isExponential, (overMean - Floats.One) / spread, shock);
    }
}

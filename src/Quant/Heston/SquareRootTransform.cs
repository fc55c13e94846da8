using System.Numerics;

namespace LsvStream.Quant.Heston;

/// <summary>
/// ln E[exp(−λ∫v)] = −v₀ Slope − κθ Level, for dv = (κθ − bv) dt + ξ√v dW with complex λ and b. The variance and both
/// rates enter the characteristic function this way. The form keeps to one branch of the logarithm and holds at ξ = 0.
/// </summary>
internal readonly struct SquareRootTransform
{
    /// <summary>Below this |u|², six terms of the series of −ln(1 − u) / u beat the logarithm.</summary>
    private const double SeriesLimit = 1e-4;

    private readonly Complex lambda;
    private readonly Complex reversion;
    private readonly double xiSquared;
    private readonly double time;

    // With γ = √(b² + 2ξ²λ): 1/γ, e^(−γt), τ = (1 − e^(−γt)) / γ, (γ − b) / 2, and 1 / (1 − u) for u = τ (γ − b) / 2.
    private readonly Complex overRoot;
    private readonly Complex decay;
    private readonly Complex tau;
    private readonly Complex gap;
    private readonly Complex overRest;

    public SquareRootTransform(Complex lambda, Complex reversion, double xiSquared, double time)
    {
        this.lambda = lambda;
        this.reversion = reversion;
        this.xiSquared = xiSquared;
        this.time = time;
        var root = Sqrt(reversion * reversion + 2 * xiSquared * lambda);
        overRoot = Inverse(root);
        decay = Exp(-time * root);
        tau = (1 - decay) * overRoot;
        var halfLimit = lambda * Inverse(root + reversion);
        gap = xiSquared * halfLimit;
        var u = gap * tau;
        overRest = Inverse(1 - u);
        var logRatio = Norm(u) < SeriesLimit
            ? 1 + u * (1 / 2.0 + u * (1 / 3.0 + u * (1 / 4.0 + u * (1 / 5.0 + u * (1 / 6.0)))))
            : Log(overRest) * Inverse(u);
        Slope = lambda * tau * overRest;
        Level = 2 * halfLimit * (time - tau * logRatio);
    }

    public Complex Slope { get; }

    public Complex Level { get; }

    /// <summary>The derivative of the logarithm along a change in b and in ξ², which must be positive.</summary>
    public Complex Derivative(double start, double drift, Complex dReversion, double dXiSquared)
    {
        var dRoot = (reversion * dReversion + lambda * dXiSquared) * overRoot;
        var dTau = (time * decay - tau) * overRoot * dRoot;
        var dGap = 0.5 * (dRoot - dReversion);
        var dLog = (dGap * tau + gap * dTau) * overRest;
        var dLevel = (2 * (time * dGap - dLog) - Level * dXiSquared) * (1 / xiSquared);
        return -start * (lambda * dTau * overRest + Slope * dLog) - drift * dLevel;
    }

    // Complex's own functions guard against overflows that cannot happen here, and are much slower for it.
    public static Complex Exp(Complex z)
    {
        var size = Math.Exp(z.Real);
        var (sin, cos) = Math.SinCos(z.Imaginary);
        return new(size * cos, size * sin);
    }

    private static double Norm(Complex z) => z.Real * z.Real + z.Imaginary * z.Imaginary;

    private static Complex Inverse(Complex z) => Complex.Conjugate(z) * (1 / Norm(z));

    private static Complex Log(Complex z) => new(0.5 * Math.Log(Norm(z)), Math.Atan2(z.Imaginary, z.Real));

    /// <summary>For a positive real part, which b² + 2ξ²λ has on the contour that is used.</summary>
    private static Complex Sqrt(Complex z)
    {
        var real = Math.Sqrt(0.5 * (Math.Sqrt(Norm(z)) + z.Real));
        return new(real, 0.5 * z.Imaginary / real);
    }
}

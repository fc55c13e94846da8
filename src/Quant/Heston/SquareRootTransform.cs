using System.Numerics;
using System.Runtime.CompilerServices;
using LsvStream.Quant.Numerics;

namespace LsvStream.Quant.Heston;

/// <summary>
/// ln E[exp(−λ∫v)] = −v₀ Slope − κθ Level, for dv = (κθ − bv) dt + ξ√v dW with complex λ and b. The variance and both
/// rates enter the characteristic function this way. The form keeps to one branch of the logarithm and holds at ξ = 0.
/// </summary>
/// <remarks>Each lane has a frequency of its own. On the contour that is used, Re (b² + 2ξ²λ) is positive.</remarks>
internal readonly struct SquareRootTransform
{
    /// <summary>Below this |u|², six terms of the series of −ln(1 − u) / u beat the logarithm.</summary>
    private const double SeriesLimit = 1e-4;
    private const int SeriesTerms = 6;

    private readonly ComplexLanes lambda;
    private readonly ComplexLanes reversion;
    private readonly double xiSquared;
    private readonly double time;

    // With γ = √(b² + 2ξ²λ): 1/γ, e^(−γt), τ = (1 − e^(−γt)) / γ, (γ − b) / 2, and 1 / (1 − u) for u = τ (γ − b) / 2.
    private readonly ComplexLanes overRoot;
    private readonly ComplexLanes decay;
    private readonly ComplexLanes tau;
    private readonly ComplexLanes gap;
    private readonly ComplexLanes overRest;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SquareRootTransform(ComplexLanes lambda, ComplexLanes reversion, double xiSquared, double time)
    {
        this.lambda = lambda;
        this.reversion = reversion;
        this.xiSquared = xiSquared;
        this.time = time;
        var root = (reversion * reversion + 2 * xiSquared * lambda).Sqrt();
        overRoot = root.Inverse();
        decay = (-time * root).Exp();
        tau = (1 - decay) * overRoot;
        var halfLimit = lambda * (root + reversion).Inverse();
        gap = xiSquared * halfLimit;
        var u = gap * tau;
        overRest = (1 - u).Inverse();
        Slope = lambda * tau * overRest;
        Level = 2 * halfLimit * (time - tau * LogRatio(u, overRest));
    }

    public ComplexLanes Slope { get; }

    public ComplexLanes Level { get; }

    /// <summary>The derivative of the logarithm along a change in b and in ξ², which must be positive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ComplexLanes Derivative(double start, double drift, ComplexLanes dReversion, double dXiSquared)
    {
        var dRoot = (reversion * dReversion + dXiSquared * lambda) * overRoot;
        var dTau = (time * decay - tau) * overRoot * dRoot;
        var dGap = 0.5 * (dRoot - dReversion);
        var dLog = (dGap * tau + gap * dTau) * overRest;
        var dLevel = 1 / xiSquared * (2 * (time * dGap - dLog) - dXiSquared * Level);
        return -start * (lambda * dTau * overRest + Slope * dLog) - drift * dLevel;
    }

    /// <summary>−ln(1 − u) / u.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ComplexLanes LogRatio(ComplexLanes u, ComplexLanes overRest)
    {
        ComplexLanes series = 1.0 / SeriesTerms;
        for (var n = SeriesTerms - 1; n > 0; n--)
            series = 1.0 / n + u * series;
        var isSmall = Vector.LessThan(u.Norm, new(SeriesLimit));
        return Vector.AllWhereAllBitsSet(isSmall)
            ? series
            : ComplexLanes.Select(isSmall, series, overRest.Log() * u.Inverse());
    }
}

using LsvStream.Domain.Models;

namespace LsvStream.Quant.FiniteElements;

/// <summary>
/// The scaled density p at the mesh's nodes, with what a two-step scheme remembers of the step that led to it.
/// </summary>
/// <param name="Time">Years from the start.</param>
/// <param name="Scaled">p; empty for the Dirac mass, which is not a P2 function.</param>
/// <param name="Earlier">p one step ago.</param>
/// <param name="Step">The length of that step; 0 at the start.</param>
/// <param name="Leverage">The leverage over that step, at each column.</param>
/// <param name="Xi">The vol of variance over that step.</param>
internal sealed record FemState(
    double Time, double[] Scaled, double[] Earlier, double Step, double[] Leverage, double Xi)
{
    public static FemState Dirac { get; } = new(Time: 0, Scaled: [], Earlier: [], Step: 0, Leverage: [], Xi: 0);
}

/// <summary>Steps the weak form by variable-step BDF2, after two implicit half steps.</summary>
/// <remarks>It starts so from the Dirac mass, and again wherever ξ jumps.</remarks>
internal sealed class BdfStepper(FemMesh mesh, HestonParameters heston, double beta)
{
    /// <summary>
    /// BDF2 is zero-stable only while steps grow by less than 1 + √2, so a step longer than this is halved.
    /// </summary>
    private const double FastestGrowth = 2.4;

    /// <summary>An extrapolated α² keeps this share of the step's own, however far it fell from the last.</summary>
    private const double LeastVarianceShare = 0.25;

    private readonly Dictionary<double, WeakForm> formByXi = [];
    private DriftingSystem? system;

    /// <summary>The state <paramref name="dt"/> later, under a leverage that is constant over the step.</summary>
    public FemState Advance(FemState state, double dt, double[] leverage)
    {
        var xi = heston.XiAt(state.Time + 0.5 * dt);
        if (!formByXi.TryGetValue(xi, out var form))
            formByXi[xi] = form = new(mesh, heston with { Xi = xi }, beta);
        if (state.Step == 0 || xi != state.Xi)
        {
            var start = state.Step == 0 ? DiracLoad() : Load(form, state.Scaled);
            var half = Solve(form, start, dt / 2, leverage, new double[mesh.NodeCount]);
            var whole = Solve(form, Load(form, half), dt / 2, leverage, [.. half]);
            return new(state.Time + dt, whole, half, dt / 2, leverage, xi);
        }
        if (dt > FastestGrowth * state.Step)
            return Advance(Advance(state, dt / 2, leverage), dt / 2, leverage);

        // p′ − (p + ω²/(1 + 2ω) (p − p₋)) + dt (1 + ω)/(1 + 2ω) a(p′) = 0, where ω is the ratio of the steps.
        var ratio = dt / state.Step;
        var rightSide = Load(form, Extrapolate(state, ratio * ratio / (1 + 2 * ratio)));
        var implicitStep = dt * (1 + ratio) / (1 + 2 * ratio);
        var endLeverage = AtStepEnd(leverage, state.Leverage, ratio);
        var next = Solve(form, rightSide, implicitStep, endLeverage, Extrapolate(state, ratio));
        return new(state.Time + dt, next, state.Scaled, dt, leverage, xi);
    }

    private static double[] Extrapolate(FemState state, double steps)
    {
        var values = new double[state.Scaled.Length];
        for (var i = 0; i < values.Length; i++)
            values[i] = state.Scaled[i] + steps * (state.Scaled[i] - state.Earlier[i]);
        return values;
    }

    /// <summary>
    /// BDF2 reads the leverage at the step's end. Giving it the step's own would lag by half a step; extrapolating α²
    /// gives the right integrated variance, even across a jump at an expiry.
    /// </summary>
    private static double[] AtStepEnd(double[] leverage, double[] earlier, double ratio)
    {
        double Extrapolated(double now, double before)
        {
            var variance = now * now + ratio / (1 + ratio) * (now * now - before * before);
            return Math.Sqrt(Math.Max(LeastVarianceShare * now * now, variance));
        }

        return [.. leverage.Zip(earlier, Extrapolated)];
    }

    private static double[] Load(WeakForm form, double[] values)
    {
        var load = new double[values.Length];
        form.Mass.Multiply(values, load);
        return load;
    }

    private double[] DiracLoad()
    {
        var load = new double[mesh.NodeCount];
        load[mesh.StartNode] = 1;
        return load;
    }

    private double[] Solve(WeakForm form, double[] rightSide, double dt, double[] leverage, double[] guess)
    {
        system ??= new(form.Mass.Clone());
        form.Fill(system.Matrix, dt, leverage);
        system.Solve(rightSide, guess);
        return guess;
    }
}

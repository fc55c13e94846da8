using LsvStream.Domain.Models;

namespace LsvStream.Quant.FiniteElements;

/// <summary>The scaled density p at the mesh's nodes, with what a two-step scheme remembers of the step that led to it.</summary>
/// <param name="Time">Years from the start.</param>
/// <param name="Scaled">p; empty for the Dirac mass, which is not a P2 function.</param>
/// <param name="Earlier">p one step ago.</param>
/// <param name="Step">The length of that step; 0 at the start.</param>
/// <param name="Leverage">The leverage over that step, at each column.</param>
internal sealed record FemState(double Time, double[] Scaled, double[] Earlier, double Step, double[] Leverage)
{
    public static FemState Dirac { get; } = new(0, [], [], 0, []);
}

/// <summary>Steps the weak form by variable-step BDF2, after two implicit half steps from the Dirac mass.</summary>
internal sealed class BdfStepper(FemMesh mesh, HestonParameters heston, double beta)
{
    /// <summary>BDF2 is zero-stable only while steps grow by less than 1 + √2, so a step longer than this is halved.</summary>
    private const double FastestGrowth = 2.4;

    private readonly WeakForm form = new(mesh, heston, beta);
    private DriftingSystem? system;

    /// <summary>The state <paramref name="dt"/> later, under a leverage that is constant over the step.</summary>
    public FemState Advance(FemState state, double dt, double[] leverage)
    {
        if (state.Step == 0)
        {
            var load = new double[mesh.NodeCount];
            load[mesh.StartNode] = 1;
            var half = Solve(load, dt / 2, leverage, new double[load.Length]);
            return new(dt, Solve(Load(half), dt / 2, leverage, [.. half]), half, dt / 2, leverage);
        }
        if (dt > FastestGrowth * state.Step)
            return Advance(Advance(state, dt / 2, leverage), dt / 2, leverage);

        // p′ − (p + ω²/(1 + 2ω) (p − p₋)) + dt (1 + ω)/(1 + 2ω) a(p′) = 0, where ω is the ratio of the steps.
        var ratio = dt / state.Step;
        var rightSide = Load(Extrapolate(state, ratio * ratio / (1 + 2 * ratio)));
        var next = Solve(
            rightSide, dt * (1 + ratio) / (1 + 2 * ratio), AtStepEnd(leverage, state.Leverage, ratio), Extrapolate(state, ratio));
        return new(state.Time + dt, next, state.Scaled, dt, leverage);
    }

    private static double[] Extrapolate(FemState state, double steps)
    {
        var values = new double[state.Scaled.Length];
        for (var i = 0; i < values.Length; i++)
            values[i] = state.Scaled[i] + steps * (state.Scaled[i] - state.Earlier[i]);
        return values;
    }

    /// <summary>
    /// BDF2 reads the leverage at the step's end. Giving it the step's own would lag by half a step; extrapolating α² gives the
    /// right integrated variance, even across a jump at an expiry.
    /// </summary>
    private static double[] AtStepEnd(double[] leverage, double[] earlier, double ratio) =>
    [
        .. leverage.Zip(earlier, (now, before) =>
            Math.Sqrt(Math.Max(0.25 * now * now, now * now + ratio / (1 + ratio) * (now * now - before * before)))),
    ];

    private double[] Load(double[] values)
    {
        var load = new double[values.Length];
        form.Mass.Multiply(values, load);
        return load;
    }

    private double[] Solve(double[] rightSide, double dt, double[] leverage, double[] guess)
    {
        system ??= new(form.Mass.Clone());
        form.Fill(system.Matrix, dt, leverage);
        system.Solve(rightSide, guess);
        return guess;
    }
}

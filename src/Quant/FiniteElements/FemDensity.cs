using LsvStream.Domain.Models;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Numerics;

namespace LsvStream.Quant.FiniteElements;

/// <summary>The <c>fem</c> solver: the paper's section 4 on one fixed mesh.</summary>
internal sealed class FemDensity : ITwoFactorDensity
{
    /// <summary>The paper's ε, which draws E[V | y] to the mean variance where there is no mass.</summary>
    private const double Epsilon = 1e-14;

    /// <summary>
    /// E[V | y] is flat beyond where the marginal falls to this share of its peak, or near its own ripple.
    /// </summary>
    private const double TrustedShare = 1e-6, RippleMargin = 20;

    /// <summary>BDF2 needs shorter steps than the slices are long. Three make about the paper's 50 a year.</summary>
    private const int StepsPerSlice = 3;

    private readonly HestonParameters heston;
    private readonly MoneynessGrid grid;
    private readonly FemMesh mesh;
    private readonly BdfStepper stepper;
    private readonly VarianceIntegrals integrals;
    private FemState state = FemState.Dirac;
    private double width;

    /// <param name="heston">The variance process, with a positive ξ.</param>
    /// <param name="grid">Where the leverage is given and the law is read.</param>
    /// <param name="firstWidth">σ√T at the first expiry, which the mesh must resolve.</param>
    /// <param name="lastWidth">σ√T at the last expiry, which the mesh must hold.</param>
    public FemDensity(HestonParameters heston, MoneynessGrid grid, double firstWidth, double lastWidth)
    {
        this.heston = heston;
        this.grid = grid;
        mesh = FemMesh.Spanning(heston, firstWidth, lastWidth);
        var beta = FemMesh.Scaling(heston);
        stepper = new(mesh, heston, beta);
        integrals = new(mesh, beta);
    }

    // States are immutable, and the matrices are scratch space.
    public ITwoFactorDensity Fork() => (FemDensity)MemberwiseClone();

    public void Advance(TimeStep step, ReadOnlySpan<double> leverage)
    {
        var atColumns = new double[mesh.Spots.Length];
        Spline.Resample(grid.At(step.MiddleWidth), leverage, mesh.Spots, atColumns);
        for (var part = 0; part < StepsPerSlice; part++)
            state = stepper.Advance(state, step.Length / StepsPerSlice, atColumns);
        width = step.EndWidth;
    }

    public double Measure(Span<double> conditionalVariance, Span<double> mass)
    {
        var marginal = integrals.Marginal(state.Scaled);
        var moment = integrals.FirstMoment(state.Scaled);
        var nodes = grid.At(width);
        var mean = heston.Mean(state.Time);
        var trusted = Math.Max(TrustedShare * marginal.Max(), -RippleMargin * marginal.Min());
        double heldMass = 0;
        foreach (var side in (ReadOnlySpan<int>)[-1, 1])
        {
            var held = mean;
            var isInside = true;
            for (var k = grid.Centre; k >= 0 && k < grid.Count; k += side)
            {
                var density = integrals.Interpolate(marginal, nodes[k]);
                var weighted = integrals.Interpolate(moment, nodes[k]);
                isInside &= density > trusted && weighted > 0;
                if (isInside)
                    held = (weighted + Epsilon * mean) / (density + Epsilon);
                conditionalVariance[k] = held;
                mass[k] = Math.Max(0, density) * grid.Cells[k] * width;
                heldMass += isInside ? 0 : mass[k];
            }

            // The mesh is wider than the grid at all but the last expiry, and an edge node stands for all that lies
            // beyond it.
            var edge = grid.Centre * (1 + side);
            var beyond = integrals.Expectation(marginal, y => side * (y - nodes[edge]) > 0 ? 1 : 0, nodes[edge]);
            mass[edge] += Math.Max(0, beyond);
        }
        var total = 0.0;
        foreach (var share in mass)
            total += share;
        foreach (ref var share in mass)
            share /= total;
        return heldMass / total;
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using LsvStream.Domain.Models;
using LsvStream.Quant.Numerics;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.FokkerPlanck;

/// <summary>
/// The <c>adi</c> solver: point masses on a grid that widens with spot, moved by modified Craig–Sneyd.
/// </summary>
internal sealed class AdiDensity : ITwoFactorDensity
{
    /// <summary>
    /// E[V|y] leans on its inner neighbour below about this density in z, and where mass is negative.
    /// </summary>
    private const double TrustedDensity = 1e-6;

    /// <summary>E[V|y] stays within these multiples of its inner neighbour's; more is the tail's ripple.</summary>
    private const double SteepestFall = 0.4, SteepestRise = 2.5;

    /// <summary>Keeps the centre's ratio finite should the density break down.</summary>
    private const double LeastMass = 1e-12;

    /// <summary>The mass that every cell starts with, which keeps the arithmetic out of the slow denormals.</summary>
    private const float Background = 1e-18f;

    private readonly HestonParameters heston;
    private readonly MoneynessGrid grid;
    private readonly double[] x;
    private readonly Floats[] xLanes;
    private readonly AdiOperator generator;
    private readonly CellTable mass, change, trial;
    private double time;

    public AdiDensity(
        HestonParameters heston, MoneynessGrid grid, double firstExpiry, double horizon, int varianceNodes)
    {
        this.heston = heston;
        this.grid = grid;
        xLanes = new Floats[(varianceNodes + Count - 1) / Count];
        x = VarianceGrid.Nodes(heston, firstExpiry, horizon, xLanes.Length * Count);
        Array.ConvertAll(x, node => (float)node).CopyTo(xLanes.Scalars());
        generator = new(heston, grid.Nodes, x);
        mass = generator.NewTable();
        change = generator.NewTable();
        trial = generator.NewTable();
    }

    private AdiDensity(AdiDensity other)
    {
        heston = other.heston;
        grid = other.grid;
        x = other.x;
        xLanes = other.xLanes;
        generator = other.generator;
        change = other.change;
        trial = other.trial;
        time = other.time;
        mass = generator.NewTable();
        other.mass.Registers.CopyTo(mass.Registers);
    }

    public ITwoFactorDensity Fork() => new AdiDensity(this);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(TimeStep step, ReadOnlySpan<double> leverage)
    {
        time = step.End;
        if (step.Start == 0)
        {
            StartAsGaussian(step, leverage[grid.Centre]);
            return;
        }
        generator.Prepare(step, leverage);
        change.Registers.Clear();
        generator.Apply(mass, 1, 1, change);
        generator.Solve(change, trial);
        generator.Apply(trial, 0.5f, 0.5f - generator.Theta, change);
        generator.Solve(change, trial);
        Span<Floats> cells = mass.Registers, increment = trial.Registers;
        for (var i = 0; i < cells.Length; i++)
            cells[i] += increment[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(Span<double> conditionalVariance, Span<double> mass)
    {
        var cells = this.mass.Cells();
        Span<float> negative = stackalloc float[grid.Count];
        for (int row = 0, i = 0; row < grid.Count; row++)
        {
            Floats total = default, moment = default, deficit = default;
            for (var j = 0; j < xLanes.Length; j++, i++)
            {
                var weighted = cells[i] * xLanes[j];
                total += cells[i];
                moment += weighted;
                deficit -= Min(weighted, Floats.Zero);
            }
            negative[row] = Vector.Sum(deficit);
            mass[row] = Max(0, Vector.Sum(total));
            conditionalVariance[row] = Max(0, Vector.Sum(moment));
        }

        var mean = heston.Mean(time);
        var centre = grid.Centre;
        conditionalVariance[centre] = mean * (conditionalVariance[centre] + LeastMass) / (mass[centre] + LeastMass);
        for (var distance = 1; distance <= grid.Centre; distance++)
        {
            for (var side = -1; side <= 1; side += 2)
            {
                var row = grid.Centre + side * distance;
                var inner = conditionalVariance[row - side];
                var prior = TrustedDensity * grid.Cells[row] + negative[row] * mean / inner;
                var measured = (mean * conditionalVariance[row] + prior * inner) / (mass[row] + prior);
                var raised = double.MaxNative(measured, SteepestFall * inner);
                conditionalVariance[row] = double.MinNative(raised, SteepestRise * inner);
            }
        }
    }

    private static double Max(float a, float b) => float.MaxNative(a, b);

    /// <summary>The law after the first, very short step: normal, with V's moments matched on three nodes.</summary>
    private void StartAsGaussian(TimeStep step, double leverage)
    {
        var deviation = leverage * Math.Sqrt(heston.Mean(step) * step.End);
        var spread = heston.RelativeVariance(step.End);
        double Standardised(int row) => grid.Nodes[row] * step.EndWidth / deviation + 0.5 * deviation;
        var weights = grid.Cells.Select((cell, row) => cell * Black.Pdf(Standardised(row))).ToArray();
        var total = weights.Sum();
        for (var row = 0; row < grid.Count; row++)
        {
            var mean = Math.Clamp(1 + heston.Rho * Math.Sqrt(spread) * Standardised(row), x[1], x[^2]);
            var middle = 1;
            while (mean > 0.5 * (x[middle] + x[middle + 1]))
                middle++;
            var cells = mass.Row(row);
            cells.Fill(Background);
            for (var k = 0; k < 3 && weights[row] > Background; k++)
            {
                // The mean of this node's Lagrange polynomial, whose roots are the other two nodes.
                var node = x[middle - 1 + k];
                var a = x[middle - 1 + (k + 1) % 3];
                var b = x[middle - 1 + (k + 2) % 3];
                var ownVariance = (1 - heston.Rho * heston.Rho) * spread;
                var share = (ownVariance + (mean - a) * (mean - b)) / ((node - a) * (node - b));
                cells[middle - 1 + k] += (float)(share * weights[row] / total);
            }
        }
    }
}

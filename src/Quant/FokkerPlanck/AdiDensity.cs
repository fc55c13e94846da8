using System.Numerics;
using System.Runtime.CompilerServices;
using LsvStream.Domain.Models;
using LsvStream.Quant.Numerics;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.FokkerPlanck;

/// <summary>The <c>adi</c> solver: point masses on a grid that widens with spot, moved by the modified Craig–Sneyd scheme.</summary>
internal sealed class AdiDensity : ITwoFactorDensity
{
    // E[V|y] leans on its inner neighbour below about this density in z, and wherever the cross term leaves negative mass.
    private const double TrustedDensity = 1e-6;
    private const float Background = 1e-18f;
    private readonly HestonParameters heston;
    private readonly MoneynessGrid grid;
    private readonly double[] x;
    private readonly Floats[] xLanes;
    private readonly AdiOperator generator;
    private readonly CellTable mass, change, trial;
    private double time;

    public AdiDensity(HestonParameters heston, MoneynessGrid grid, double firstExpiry, double horizon, int varianceNodes)
    {
        (this.heston, this.grid) = (heston, grid);
        xLanes = new Floats[(varianceNodes + Count - 1) / Count];
        x = VarianceGrid.Nodes(heston, firstExpiry, horizon, xLanes.Length * Count);
        Array.ConvertAll(x, node => (float)node).CopyTo(xLanes.Scalars());
        generator = new(heston, grid.Nodes, x);
        (mass, change, trial) = (generator.NewTable(), generator.NewTable(), generator.NewTable());
    }

    private AdiDensity(AdiDensity other)
    {
        (heston, grid, x, xLanes, generator) = (other.heston, other.grid, other.x, other.xLanes, other.generator);
        (mass, change, trial, time) = (generator.NewTable(), other.change, other.trial, other.time);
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
                (total, moment, deficit) = (total + cells[i], moment + weighted, deficit - Min(weighted, Floats.Zero));
            }
            negative[row] = Vector.Sum(deficit);
            (mass[row], conditionalVariance[row]) = (Max(0, Vector.Sum(total)), Max(0, Vector.Sum(moment)));
        }

        var mean = heston.Mean(time);
        conditionalVariance[grid.Centre] = mean * (conditionalVariance[grid.Centre] + 1e-12) / (mass[grid.Centre] + 1e-12);
        for (var distance = 1; distance <= grid.Centre; distance++)
        {
            for (var side = -1; side <= 1; side += 2)
            {
                var row = grid.Centre + side * distance;
                double inner = conditionalVariance[row - side], prior = TrustedDensity * grid.Cells[row] + negative[row] * mean / inner;
                var measured = (mean * conditionalVariance[row] + prior * inner) / (mass[row] + prior);
                conditionalVariance[row] = double.MinNative(double.MaxNative(measured, 0.4 * inner), 2.5 * inner);
            }
        }
    }

    private static double Max(float a, float b) => float.MaxNative(a, b);

    /// <summary>The law after the first, very short step: jointly normal, with V's two moments matched on three nodes.</summary>
    private void StartAsGaussian(TimeStep step, double leverage)
    {
        double deviation = leverage * Math.Sqrt(heston.Mean(step) * step.End), spread = heston.RelativeVariance(step.End);
        double Standardised(int row) => grid.Nodes[row] * step.EndWidth / deviation + 0.5 * deviation;
        var weights = Enumerable.Range(0, grid.Count).Select(row => grid.Cells[row] * Black.Pdf(Standardised(row))).ToArray();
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
                double node = x[middle - 1 + k], a = x[middle - 1 + (k + 1) % 3], b = x[middle - 1 + (k + 2) % 3];
                var share = ((1 - heston.Rho * heston.Rho) * spread + (mean - a) * (mean - b)) / ((node - a) * (node - b));
                cells[middle - 1 + k] += (float)(share * weights[row] / total);
            }
        }
    }
}

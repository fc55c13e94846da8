using System.Numerics;
using System.Runtime.CompilerServices;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.FokkerPlanck;

/// <summary>Reads the marginal law of y, and E[V|y], from point masses on a grid in z and x = V / E[V].</summary>
internal sealed class MassReader
{
    /// <summary>E[V|y] leans on its inner neighbour below about this density in z.</summary>
    private const double TrustedDensity = 1e-6;

    /// <summary>E[V|y] stays within these multiples of its inner neighbour's; more is the tail's ripple.</summary>
    private const double SteepestFall = 0.4, SteepestRise = 2.5;

    /// <summary>Keeps the centre's ratio finite should the density break down.</summary>
    private const double LeastMass = 1e-12;

    private readonly MoneynessGrid grid;
    private readonly Floats[] xLanes;

    public MassReader(MoneynessGrid grid, double[] x)
    {
        this.grid = grid;
        xLanes = new Floats[x.Length / Count];
        Array.ConvertAll(x, node => (float)node).CopyTo(xLanes.Scalars());
    }

    /// <summary>Reads a table of masses at a time when E[V] is <paramref name="mean"/>.</summary>
    /// <returns>The probability of the nodes at which E[V|y] had to be held near its neighbour's.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Read(CellTable table, double mean, Span<double> conditionalVariance, Span<double> mass)
    {
        var cells = table.Cells();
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
            mass[row] = float.MaxNative(0, Vector.Sum(total));
            conditionalVariance[row] = float.MaxNative(0, Vector.Sum(moment));
        }

        var centre = grid.Centre;
        double held = 0;
        conditionalVariance[centre] = mean * (conditionalVariance[centre] + LeastMass) / (mass[centre] + LeastMass);
        for (var distance = 1; distance <= centre; distance++)
        {
            for (var side = -1; side <= 1; side += 2)
            {
                // The cross term leaves some negative mass, which shows how far a row can be trusted.
                var row = centre + side * distance;
                var inner = conditionalVariance[row - side];
                var prior = TrustedDensity * grid.Cells[row] + negative[row] * mean / inner;
                var measured = (mean * conditionalVariance[row] + prior * inner) / (mass[row] + prior);
                var raised = double.MaxNative(measured, SteepestFall * inner);
                conditionalVariance[row] = double.MinNative(raised, SteepestRise * inner);
                held += conditionalVariance[row] == measured ? 0 : mass[row];
            }
        }
        return held;
    }
}

using LsvStream.Domain.Models;
using LsvStream.Quant.Numerics;

namespace LsvStream.Quant.FokkerPlanck;

/// <summary>The law after the first, very short step: normal, with V's moments matched on three nodes.</summary>
internal static class GaussianStart
{
    /// <summary>The mass that every cell starts with, which keeps the arithmetic out of the slow denormals.</summary>
    public const float Background = 1e-18f;

    public static void Fill(
        CellTable mass, HestonParameters heston, MoneynessGrid grid, double[] x, TimeStep step, double leverage)
    {
        var deviation = leverage * Math.Sqrt(heston.Mean(step) * step.End);
        var spread = heston.RelativeVariance(step.End);
        var ownVariance = (1 - heston.Rho * heston.Rho) * spread;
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
                var share = (ownVariance + (mean - a) * (mean - b)) / ((node - a) * (node - b));
                cells[middle - 1 + k] += (float)(share * weights[row] / total);
            }
        }
    }
}

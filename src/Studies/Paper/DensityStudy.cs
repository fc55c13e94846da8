using LsvStream.Domain.Models;
using LsvStream.Domain.Quotes;
using LsvStream.Quant.FiniteElements;
using LsvStream.Quant.Heston;
using LsvStream.Quant.Markets;
using LsvStream.Quant.ShortRates;
using MathNet.Numerics;
using static LsvStream.Studies.Paper.StudyTable;

namespace LsvStream.Studies.Paper;

/// <summary>
/// The transformed against the plain density for the paper's Heston model with a Feller ratio of 0.32 (its section
/// 4.2).
/// </summary>
internal static class DensityStudy
{
    /// <summary>The paper's own experiment.</summary>
    private const int Steps = 100, Cells = 30;
    private const double Years = 1, Vol = 0.2, ChartedVariance = 0.04;

    /// <summary>The mesh in ln S, in standard deviations. The left tail is the fatter.</summary>
    private const double LowestSpot = -15, HighestSpot = 12, Focus = 0.5;

    /// <summary>Enough for the Bessel series to reach rounding over the whole mesh.</summary>
    private const int BesselTerms = 40;

    private static readonly HestonParameters Heston = new(0.04, 1, 0.04, 0.5, -0.3);
    private static readonly double[] Strikes = [-0.26, -0.13, 0, 0.13, 0.26];

    public static StudyResult Run(IProgress<double> progress)
    {
        var spotAxis = MeshAxis.Hyperbolic(LowestSpot * Vol, HighestSpot * Vol, Focus * Vol, Cells);
        var mesh = new FemMesh(spotAxis, MeshAxis.Exponential(Heston, Cells), Heston.Rho);
        var beta = FemMesh.Scaling(Heston);
        var transformed = Solve(mesh, beta);
        progress.Report(0.5);
        var plain = Solve(mesh, 0);
        var exactVols = new double[Strikes.Length];
        SmilePoint[] points = [.. Strikes.Select(k => new SmilePoint(Pillar.Atm, k, Vol))];
        new HestonSmile(Years, [.. points], null, null, FourierRule.Precise).Vols(Heston, exactVols);

        var rows = mesh.Variances.Select((z, row) => (
            Z: z,
            Exact: ExactScaled(z, beta),
            Transformed: transformed.Marginal[row],
            Plain: plain.Marginal[row] * Math.Pow(z, -beta))).ToArray();
        var charted = rows.Where(row => row.Z <= ChartedVariance).ToArray();
        string[] Summary(string name, double[] vols, IEnumerable<double> ratios) =>
            [name, Cell(100 * ratios.Max(ratio => Math.Abs(ratio - 1)), 3),
                Cell(1e4 * Distance.Chebyshev(vols, exactVols))];
        return new(
            [
                new("density",
                    "Feller ratio 0.32: worst errors in the variance's density "
                    + $"over 0 < z <= {ChartedVariance}, and in vol",
                    ["unknown", "density error %", "vol error bp"],
                    [
                        Summary("transformed", transformed.Vols,
                            charted.Skip(1).Select(row => row.Transformed / row.Exact)),
                        Summary("plain", plain.Vols, charted.Skip(1).Select(row => row.Plain / row.Exact)),
                    ]),
                new("density-nodes", "The variance's density times z^(-beta)", ["z", "exact", "transformed", "plain"],
                    [.. rows.Select(row =>
                        new[] { Cell(row.Z, 6), Cell(row.Exact, 6), Cell(row.Transformed, 6), Cell(row.Plain, 6) })],
                            true),
            ],
            [
                new("density", "The variance's scaled density at a Feller ratio of 0.32",
                    new("Variance z"), new("Density × z^(−β)"),
                [
                    new("Plain equation", [.. charted.Select(row => (row.Z, row.Plain))]),
                    new("Transformed equation", [.. charted.Select(row => (row.Z, row.Transformed))]),
                    new("Exact", [.. charted.Select(row => (row.Z, row.Exact))], IsReference: true),
                ]),
            ]);
    }

    /// <summary>
    /// The unknown integrated over spot at each row of nodes, by Simpson's rule, and the vols that it gives.
    /// </summary>
    private static Solution Solve(FemMesh mesh, double beta)
    {
        var stepper = new BdfStepper(mesh, Heston, beta);
        var integrals = new VarianceIntegrals(mesh, beta);
        var state = FemState.Dirac;
        var leverage = Array.ConvertAll(mesh.Spots, _ => 1.0);
        for (var step = 0; step < Steps; step++)
            state = stepper.Advance(state, Years / Steps, leverage);
        double AcrossSpot(int row) => Enumerable.Range(0, mesh.Spots.Length / 2).Select(cell => 2 * cell).Sum(first =>
        {
            double At(int offset) => state.Scaled[mesh.Node(first + offset, row)];
            return (mesh.Spots[first + 2] - mesh.Spots[first]) * (At(0) + 4 * At(1) + At(2)) / 6;
        });
        var spot = integrals.Marginal(state.Scaled);
        return new(
            [.. mesh.Variances.Select((_, row) => AcrossSpot(row))],
            [.. Strikes.Select(k => integrals.ImpliedDeviation(spot, k) / Math.Sqrt(Years))]);
    }

    /// <summary>The CIR density times z^(−β), with its Bessel function as a power series.</summary>
    private static double ExactScaled(double z, double beta)
    {
        var c = 2 / (Heston.Xi * Heston.Xi * MeanReversion.DecayedTime(Heston.Kappa, Years));
        var u = c * Heston.V0 * Math.Exp(-Heston.Kappa * Years);
        return Math.Pow(c, beta + 1) * Math.Exp(-u - c * z) * Enumerable.Range(0, BesselTerms)
            .Sum(k => Math.Pow(c * u * z, k) / (SpecialFunctions.Factorial(k) * SpecialFunctions.Gamma(k + beta + 1)));
    }

    private sealed record Solution(double[] Marginal, double[] Vols);
}

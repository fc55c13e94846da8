using LsvStream.Domain.Models;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.Numerics;
using LsvStream.Quant.Pricing.Repricing;
using LsvStream.Quant.Tests.Heston;

namespace LsvStream.Quant.Tests.Leverage;

public sealed class LeverageTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void The_grid_check_finds_the_error_that_a_simulation_finds_in_a_wrong_leverage()
    {
        var model = ExactModels.Read("heston-2cir");
        model = model with
        {
            Domestic = model.Domestic with { Cir = null },
            Foreign = model.Foreign with { Cir = null },
        };
        var spans = Array.ConvertAll(Solved.TwoFactor(model)[..3], span => span with
        {
            Steps = Array.ConvertAll(span.Steps, step => step with
            {
                EndVariance = [.. step.EndVariance.Select((v, k) => v * (1 + 0.02 * Solved.Grid.Nodes[k]))],
            }),
        });
        model = model with { Fit = new() { Quotes = model.Fit.Quotes[..15] } };

        var measured = GridCheck.Run(
            model.Variance, new(0), Solved.Grid, spans, time => Math.Log(model.Forward(time)), Token);

        // The check scales by 4/3 for the error that it shares with the first grid, and shares none of this one.
        var simulated = VanillaRepricer.Reprice(Solved.Published(model, spans, []), 131072, 1, null, Token);
        Assert.True(simulated.Max(quote => Math.Abs(quote.ErrorBp)) > 3);
        Assert.All(measured.SelectMany(errors => errors).Zip(simulated), both =>
            Assert.Equal(both.Second.ErrorBp, 0.75e4 * both.First, 0.3 + 3 * both.Second.StandardErrorBp));
    }

    [Fact]
    public void A_conditional_variance_that_is_held_near_its_neighbours_is_reported_with_its_probability()
    {
        var grid = Solved.Grid;
        var x = VarianceGrid.Nodes(new HestonParameters(0.01, 1, 0.01, 0.3, 0), 1, 1, 16);
        var table = new CellTable(grid.Count, x.Length);
        var typical = Array.FindIndex(x, node => node > 0.5);
        for (var row = 0; row < grid.Count; row++)
            table.Row(row)[row == grid.Count - 1 ? x.Length - 1 : typical] = 0.02f;

        var held = new MassReader(grid, x).Read(table, 0.01, new double[grid.Count], new double[grid.Count]);

        Assert.Equal(0.02, held, 1e-6);
    }

    [Fact]
    public void The_step_bias_bounds_the_error_of_extrapolated_Euler_steps_and_grows_with_it()
    {
        var mild = StepError(rippleLength: 0.06);
        var steep = StepError(rippleLength: 0.03);

        Assert.InRange(mild.Error, 0, mild.Bound);
        Assert.InRange(steep.Error, 0, steep.Bound);
        Assert.InRange(steep.Bound / mild.Bound / (steep.Error / mild.Error), 0.5, 2);
    }

    private static (double Error, double Bound) StepError(double rippleLength)
    {
        const double years = 0.5, width = 0.1;
        double Vol(double y) => 0.14 * Math.Exp(0.5 * Math.Cos(y / rippleLength));
        double Extrapolated(int steps) => 2 * EulerVol(Vol, years, 2 * steps) - EulerVol(Vol, years, steps);
        var grid = new MoneynessGrid(96);
        double[] ones = [.. grid.Nodes.Select(_ => 1.0)];
        var step = new TwoFactorStep(
            new(0, years, width, width),
            LocalVariance: [.. grid.At(width).Select(y => Vol(y) * Vol(y))],
            StartVariance: ones,
            EndVariance: ones,
            EndMass: [.. grid.Nodes.Select((z, k) => grid.Cells[k] * Black.Pdf(z) / Math.Pow(Vol(z * width), 2))]);

        var bound = StepBias.ByExpiry(grid, [new(null!, [step], null!, MarginalGap: 0, HeldMass: 0)])[0];

        // Fifty steps are a careful simulation's, of a hundredth of a year.
        return (Math.Abs(Extrapolated(50) - Extrapolated(200)), bound);
    }

    /// <summary>The at-the-money vol under Euler steps, with the density carried by quadrature.</summary>
    private static double EulerVol(Func<double, double> vol, double years, int steps)
    {
        const double spacing = 0.002, reachInDeviations = 6;
        const int centre = 300;
        double[] y = [.. Enumerable.Range(-centre, 2 * centre + 1).Select(k => k * spacing)];
        var kernels = Array.ConvertAll(y, from =>
        {
            var deviation = vol(from) * Math.Sqrt(years / steps);
            var reach = (int)(reachInDeviations * deviation / spacing);
            var moves = Enumerable.Range(-reach, 2 * reach + 1).Select(k => k * spacing / deviation + 0.5 * deviation);
            return moves.Select(move => Black.Pdf(move) * spacing / deviation).ToArray();
        });
        var mass = new double[y.Length];
        mass[centre] = 1;
        for (var step = 0; step < steps; step++)
        {
            var next = new double[y.Length];
            for (var from = 0; from < y.Length; from++)
            {
                var kernel = kernels[from];
                for (var k = 0; k < kernel.Length; k++)
                    next[Math.Clamp(from + k - kernel.Length / 2, 0, y.Length - 1)] += mass[from] * kernel[k];
            }
            mass = next;
        }
        var put = y.Zip(mass, (at, share) => share * Math.Max(0, 1 - Math.Exp(at))).Sum();
        return Black.ImpliedDeviation(0, put, 0.1) / Math.Sqrt(years);
    }
}

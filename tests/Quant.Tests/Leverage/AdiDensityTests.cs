using LsvStream.Domain.Models;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.LocalVol;
using LsvStream.Quant.Tests.Heston;

namespace LsvStream.Quant.Tests.Leverage;

public sealed class AdiDensityTests
{
    [Fact]
    public void Prices_converge_to_Hestons_at_a_Feller_ratio_of_008()
    {
        var model = ExactModels.Read("heston-feller-0.08");

        var coarse = MeanErrorBp(model, new(0), 24);
        var fine = MeanErrorBp(model, new(3), 96);

        Assert.InRange(fine, 0, 1.5);
        Assert.InRange(fine / coarse, 0, 0.25);
    }

    [Fact]
    public void Mass_the_forward_and_the_mean_variance_are_conserved()
    {
        var heston = new HestonParameters(0.002, 2, 0.03, 0.5, -0.6);
        var grid = new MoneynessGrid(24);
        var target = new ExpiryTarget(3, 0.3, [0], [0.17], 0, 1);
        var density = new AdiDensity(heston, grid, 3, 3, 24);
        double[] variance = new double[grid.Count], mass = new double[grid.Count];

        foreach (var step in new Resolution(0).Steps(target, null))
        {
            var level = 0.17 / Math.Sqrt(heston.Mean(step));
            density.Advance(step, [.. grid.Nodes.Select(z => level * (1 - 0.02 * z))]);
        }
        density.Measure(variance, mass);

        Assert.Equal(1, mass.Sum(), 1e-4);
        Assert.Equal(1, mass.Zip(grid.Nodes, (p, z) => p * Math.Exp(0.3 * z)).Sum(), 2e-4);
        Assert.Equal(1, mass.Zip(variance, (p, v) => p * v).Sum() / heston.Mean(3), 1e-3);
    }

    private static double MeanErrorBp(ModelDocument model, Resolution resolution, int varianceNodes)
    {
        var targets = SmileCompletion.Targets(ExactModels.Smiles(model));
        var grid = new MoneynessGrid(resolution.NodesASide);
        var density = new AdiDensity(model.Variance, grid, targets[0].Time, targets[^1].Time, varianceNodes);
        double[] ones = [.. grid.Nodes.Select(_ => 1.0)];
        double[] variance = new double[grid.Count], mass = new double[grid.Count];
        List<double> errors = [];
        foreach (var (index, target) in targets.Index())
        {
            foreach (var step in resolution.Steps(target, targets.ElementAtOrDefault(index - 1)))
                density.Advance(step, ones);
            density.Measure(variance, mass);
            var deviations = PointMasses.Deviations(grid.At(target.Width), mass, target.Moneyness);
            var vols = deviations.Select(deviation => deviation / Math.Sqrt(target.Time));
            errors.AddRange(vols.Zip(target.Vols, (found, exact) => 1e4 * Math.Abs(found - exact)));
        }
        return errors.Average();
    }
}

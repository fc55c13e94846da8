using LsvStream.Domain.Models;
using LsvStream.Quant.Heston;

namespace LsvStream.Quant.Tests.Heston;

public class HestonFormulaTests
{
    [Theory]
    [InlineData("heston-2cir")]
    [InlineData("heston-2cir-stress")]
    [InlineData("heston-feller-0.08")]
    public void Vols_match_the_reference_models(string name)
    {
        var model = ExactModels.Read(name);
        foreach (var smile in ExactModels.Smiles(model))
        {
            var vols = new double[smile.Points.Length];
            new HestonSmile(smile.Time, smile.Points, model.Domestic.Cir, model.Foreign.Cir, FourierRule.Precise)
                .Vols(model.Variance, vols);
            Assert.All(smile.Points.Zip(vols), pair => Assert.Equal(pair.First.Vol, pair.Second, 1e-7));
        }
    }

    [Fact]
    public void The_fast_rule_is_within_a_fifth_of_a_basis_point_at_the_papers_parameters()
    {
        var model = ExactModels.Read("heston-2cir");
        Assert.InRange(HestonMiss.RmsBp(ExactModels.Smiles(model), model.Variance, model), 0, 0.2);
    }

    [Fact]
    public void Without_vol_of_variance_the_vol_is_that_of_the_mean_variance()
    {
        var smile = ExactModels.Smiles(ExactModels.Read("heston-2cir"))[6];
        var vols = new double[smile.Points.Length];
        new HestonSmile(1, smile.Points, null, null, FourierRule.Fast).Vols(new(0.01, 2, 0.02, 0, -0.5), vols);
        Assert.All(vols, vol => Assert.Equal(Math.Sqrt(0.02 - 0.01 * (1 - Math.Exp(-2)) / 2), vol, 1e-8));
    }

    [Fact]
    public void The_jacobian_matches_differences()
    {
        var model = ExactModels.Read("heston-2cir");
        var problem = new HestonProblem(ExactModels.Smiles(model), model.Domestic.Cir, model.Foreign.Cir, 1);
        var point = HestonProblem.ToPoint(new(0.012, 0.9, 0.02, 0.25, -0.4));
        var count = problem.ResidualCount;
        double[] residuals = new double[count], bumped = new double[count], jacobian = new double[point.Length * count];
        problem.Linearise(point, residuals, jacobian);
        for (var k = 0; k < point.Length; k++)
        {
            problem.Evaluate([.. point.Select((x, l) => l == k ? x + 1e-5 : x)], bumped);
            for (var i = 0; i < count; i++)
                Assert.Equal((bumped[i] - residuals[i]) / 1e-5, jacobian[k * count + i], 2e-6);
        }
    }

    [Fact]
    public void The_explosion_time_is_the_papers()
    {
        var paper = new HestonParameters(0.0094, 1.4124, 0.0137, 0.2988, -0.1194);
        Assert.Equal(28.22, ExplosionTime.Of(paper, 1.4)!.Value, 0.01);
        Assert.Equal(0.20, ExplosionTime.Of(paper with { Xi = 3.5 }, 1.4)!.Value, 0.005);
        Assert.Null(ExplosionTime.Of(paper, 1.3));
    }
}

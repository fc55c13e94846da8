using System.Collections.Immutable;
using CsCheck;
using LsvStream.Domain.Quotes;
using LsvStream.Quant.Heston;
using LsvStream.Quant.Markets;
using LsvStream.Quant.Numerics;

namespace LsvStream.Quant.Tests.Heston;

public class HestonFitTests
{
    private static readonly double[] Times = [1 / 365.0, 7 / 365.0, 1 / 12.0, 0.25, 1, 2, 5, 10, 30];

    [Theory]
    [InlineData("heston-2cir")]
    [InlineData("heston-2cir-stress")]
    public void Recovers_the_parameters_that_made_the_smiles(string name)
    {
        var model = ExactModels.Read(name);
        var fit = HestonFit.Fit(ExactModels.Smiles(model), model.Domestic.Cir, model.Foreign.Cir, 1);
        Assert.All(HestonProblem.ToPoint(model.Variance).Zip(HestonProblem.ToPoint(fit.Parameters)),
            pair => Assert.Equal(pair.First, pair.Second, 0.02));
        Assert.InRange(HestonMiss.RmsBp(ExactModels.Smiles(model), fit.Parameters, model), 0, 1);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void Bounds_that_bind_are_kept_and_named()
    {
        var fit = HestonFit.Fit(ExactModels.Smiles(ExactModels.Read("heston-feller-0.08")), null, null, 0.4);
        Assert.Equal(0.3, Math.Exp(HestonProblem.ToPoint(fit.Parameters)[3]), 1e-9);
        Assert.InRange(fit.Parameters.Rho, -0.399, -0.35);
        Assert.Contains(
            "the Feller ratio at its lower bound and rho at its lower bound", Assert.Single(fit.Warnings).Message);
    }

    [Fact]
    public void One_quote_gives_a_moderate_smile_at_its_level()
    {
        var fit = HestonFit.Fit([Smile(1, 0.1, 0, 0, wings: false)], null, null, 1);
        Assert.InRange(HestonMiss.RmsBp([Smile(1, 0.1, 0, 0, wings: false)], fit.Parameters), 0, 0.5);
        Assert.InRange(fit.Parameters.V0, 0.01, 0.013);
        Assert.InRange(fit.Parameters.Xi, 0.1, 0.25);
        Assert.InRange(fit.Parameters.Rho, -0.01, 0.01);
    }

    [Fact]
    public void A_tiny_tick_makes_a_tiny_change()
    {
        ImmutableArray<Smile> Market(double tick) =>
            [.. Times.Select(time => Smile(time, time == 1 ? 0.1 + tick : 0.1, -0.05, 0.03))];
        var before = HestonProblem.ToPoint(HestonFit.Fit(Market(0), null, null, 1).Parameters);
        var after = HestonProblem.ToPoint(HestonFit.Fit(Market(1e-6), null, null, 1).Parameters);
        Assert.All(before.Zip(after), pair => Assert.Equal(pair.First, pair.Second, 1e-3));
    }

    [Fact]
    public void A_global_search_finds_the_same_minimum()
    {
        var problem = new HestonProblem(
            [.. Times[2..6].Select(time => Smile(time, 0.1 + 0.005 * time, -0.08, 0.03))], null, null, 1);
        var global = DifferentialEvolution.Minimise(problem, 1, TestContext.Current.CancellationToken);
        Assert.Equal(1, problem.Cost(BoundedLeastSquares.Minimise(problem, null)) / problem.Cost(global), 1e-4);
    }

    [Fact]
    public void Any_market_from_overnight_to_thirty_years_is_fitted_to_its_level() =>
        Gen.Select(Gen.Double[0.03, 0.6], Gen.Double[-0.15, 0.15], Gen.Double[0, 0.05], Gen.Int[1, 511], Gen.Bool)
            .Seeded().Sample((vol, skew, curve, chosen, wings) =>
            {
                var times = Times.Where((_, i) => (chosen >> i & 1) == 1);
                ImmutableArray<Smile> smiles = [.. times.Select(time => Smile(time, vol, skew, curve, wings))];
                var fit = HestonFit.Fit(smiles, null, null, 1);
                Assert.InRange(HestonMiss.RmsBp(smiles, fit.Parameters), 0, 0.17e4 * vol);
                Assert.InRange(fit.Parameters.Kappa, 0.499, 8.001);
            }, iter: 200);

    private static Smile Smile(double time, double vol, double skew, double curve, bool wings = true) =>
        new(default, default, default, time, 1, [.. (wings ? new[] { -1.3, -0.7, 0, 0.7, 1.3 } : [0.0]).Select(
            z => new SmilePoint(
                Pillar.Atm, z * vol * Math.Sqrt(time) + 0.5 * vol * vol * time, vol * (1 + z * (skew + z * curve))))]);
}

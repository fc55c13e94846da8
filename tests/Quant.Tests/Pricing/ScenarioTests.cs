using System.Text.Json;
using LsvStream.Domain.Models;
using LsvStream.Quant.Pricing.Scenarios;
using LsvStream.Quant.Products.Payoffs;
using LsvStream.Quant.Simulation;
using MathNet.Numerics.Statistics;
using static LsvStream.Quant.Tests.Pricing.PricingModels;

namespace LsvStream.Quant.Tests.Pricing;

/// <summary>The laws of what the model supplies to payoffs.</summary>
public sealed class ScenarioTests
{
    [Theory]
    [InlineData(600, 601)]
    [InlineData(590, 606)]
    [InlineData(570, 640)]
    public void The_return_between_two_days_has_its_variance_even_inside_one_step(int first, int second)
    {
        var paths = Simulate(BlackScholes(), new(ObservableKind.Spot, first), new(ObservableKind.Spot, second));

        var variance = paths.Select(path => Math.Log(path.Second / path.First)).Variance();

        Assert.InRange(variance / (Vol * Vol * (second - first) / 365), 0.96, 1.04);
    }

    [Fact]
    public void The_floating_rate_prices_caplets_as_the_cir_formula_does()
    {
        using var file = JsonDocument.Parse(File.ReadAllBytes(TestFiles.Data("cir-bond-puts.json")));
        var puts = file.RootElement.EnumerateArray().Where(put => put.GetProperty("expiry").GetDouble() == 2).ToList();

        Assert.Equal(4, puts.Count);
        Assert.All(puts, put =>
        {
            double Number(string name) => put.GetProperty(name).GetDouble();
            var cir = put.GetProperty("cir").Deserialize<CirParameters>(JsonSerializerOptions.Web);
            var model = BlackScholes() with { Domestic = new(new([1], [Math.Exp(-Number("flatRate"))]), cir) };
            var strike = Number("strike");

            var paths = Simulate(model, new(ObservableKind.Discount, 730), new(ObservableKind.FloatingRate, 730, Months: 6));

            Assert.InRange(paths.Average(path => path.First * Math.Max(0, strike - 1 / (1 + path.Second / 2))) / Number("put"), 0.98, 1.02);
        });
    }

    private static List<(double First, double Second)> Simulate(ModelDocument model, Observable first, Observable second)
    {
        var plan = new ScenarioPlan(model, new(model), MarkingGrid.For(model, paths: 1).Times(model, 2), [first, second]);
        var (scenarios, paths) = (new ScenarioBlock(plan), new List<(double, double)>());
        var rows = scenarios.RowsOf([first, second]);
        for (var block = 0; block < 64; block++)
        {
            scenarios.Simulate(plan.Days, seed: 1, replicate: 0, block);
            paths.AddRange(rows[0].Scalars().ToArray().Zip(rows[1].Scalars().ToArray(), (a, b) => ((double)a, (double)b)));
        }
        return paths;
    }
}

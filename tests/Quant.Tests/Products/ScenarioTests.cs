using System.Text.Json;
using LsvStream.Domain.Models;
using LsvStream.Quant.Pricing.Scenarios;
using LsvStream.Quant.Products.Payoffs;
using LsvStream.Quant.Simulation;
using MathNet.Numerics.Statistics;
using static LsvStream.Quant.Tests.Pricing.PricingModels;

namespace LsvStream.Quant.Tests.Products;

/// <summary>The laws of what the model supplies to payoffs.</summary>
public sealed class ScenarioTests
{
    [Theory]
    [InlineData(0, 0.04)]
    [InlineData(0.3, 1.1)]
    [InlineData(600, 600.6)]
    [InlineData(600, 601)]
    [InlineData(590, 606)]
    [InlineData(570, 640)]
    public void The_return_between_two_instants_is_normal_with_its_variance_even_inside_one_step(double from, double to)
    {
        var paths = Simulate(BlackScholes(), new(ObservableKind.Spot, from / 365), new(ObservableKind.Spot, to / 365));

        var returns = paths.Select(path => Math.Log(path.Second / path.First)).ToList();

        Assert.InRange(returns.Variance() / (Vol * Vol * (to - from) / 365), 0.96, 1.04);
        Assert.InRange(returns.Kurtosis(), -0.15, 0.15);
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

            var paths = Simulate(model, new(ObservableKind.Discount, 2), new(ObservableKind.FloatingRate, 2, 0.5));

            var value = paths.Average(path => path.First * Math.Max(0, strike - 1 / (1 + path.Second / 2)));
            Assert.InRange(value / Number("put"), 0.98, 1.02);
        });
    }

    private static List<Observed> Simulate(ModelDocument model, Observable first, Observable second)
    {
        var times = MarkingGrid.For(model, paths: 1).Times(model, 2);
        var plan = new ScenarioPlan(model, new(model), times, [first, second]);
        var scenarios = new ScenarioBlock(plan);
        var rows = scenarios.RowsOf([first, second]);
        List<Observed> paths = [];
        for (var block = 0; block < 64; block++)
        {
            scenarios.Simulate(plan.Instants, seed: 1, replicate: 0, block);
            paths.AddRange(rows[0].Scalars().ToArray().Zip(rows[1].Scalars().ToArray(), (a, b) => new Observed(a, b)));
        }
        return paths;
    }

    private readonly record struct Observed(double First, double Second);
}

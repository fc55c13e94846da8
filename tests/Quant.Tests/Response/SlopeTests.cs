using LsvStream.Domain.Clocks;
using LsvStream.Quant.Pricing.Sampling;
using LsvStream.Quant.Pricing.Scenarios;
using LsvStream.Quant.Products.Lifecycle;
using LsvStream.Quant.Products.Payoffs;
using LsvStream.Quant.Simulation;
using static LsvStream.Quant.Tests.Pricing.PricingModels;
using Floats = System.Numerics.Vector<float>;

namespace LsvStream.Quant.Tests.Response;

/// <summary>Each payoff's slopes against moving one spot at a time, path by path.</summary>
public sealed class SlopeTests
{
    private const string Sold = "'side':'sell','strike':1.15,'gearing':2";
    private const string Pivot = "'side':'buy','strike':1.1,'knockIn':1.08,'pivot':1.15,'pivotStrike':1.2";

    [Theory]
    [InlineData("accumulator", $"{Sold},'knockOut':1.08,'knockIn':1.17")]
    [InlineData("tarn", $"{Sold},'knockOut':1.2,'target':0.1,'lastPayment':'exact'")]
    [InlineData("tarn", $"{Sold},'target':0.1,'lastPayment':'none'")]
    [InlineData("tarn", $"{Sold},'target':0.12,'targetCount':3,'lastPayment':'full'")]
    [InlineData("tarn", $"{Pivot},'pivotKnockIn':1.22,'targetCount':3,'lastPayment':'full'")]
    [InlineData("averageRate", "'optionType':'put','strike':1.14")]
    [InlineData("varianceSwap", "'strike':0.1,'annualisation':6,'cap':0.13,'notionalCurrency':'EUR'")]
    [InlineData("volatilitySwap", "'strike':0.1,'annualisation':6")]
    [InlineData("prdc", "'start':'2025-01-01','initialRate':1.13,'foreignCoupon':1,'domesticCoupon':0.95,'cap':0.1")]
    public void A_path_s_slopes_are_the_changes_in_what_it_pays(string product, string terms) =>
        AssertSlopes(product, $"'fixings':{Days(60, 120, 180, 240, 300)},{terms}");

    [Fact]
    public void So_are_those_of_a_spread_option() =>
        AssertSlopes("spreadOption", $"'expiry':{Day(300)},'optionType':'put','initialRate':1.13");

    private static void AssertSlopes(string product, string terms)
    {
        const float Nudge = 1e-4f;
        var model = Exact("heston-2cir");
        var today = Quant.Products.Lifecycle.Today.Of(model, TradingClock.Of(model));
        var payoff = Position.Of(Unit(product, terms), today).Value.Future!.Softened;
        var plan = new ScenarioPlan(model, today.Spread, MarkingGrid.For(model, 1).Times(model, 1), payoff.Observables);
        var scenarios = new ScenarioBlock(plan);
        scenarios.Simulate(plan.Instants, seed: 1, replicate: 0, block: 0);
        var rows = scenarios.RowsOf(payoff.Observables);
        bool IsSpot(int row) => payoff.Observables[row].Kind == ObservableKind.Spot;
        int[] spots = [.. Enumerable.Range(0, rows.Length).Where(IsSpot)];
        var slopes = Array.ConvertAll(spots, _ => PathBudget.NewRow());
        float[] Paid(int row, float factor)
        {
            Floats[][] moved = [.. rows];
            moved[row] = Array.ConvertAll(rows[row], register => register * factor);
            var value = PathBudget.NewRow();
            payoff.Evaluate(moved, scale: 1, value);
            return [.. value.Scalars()];
        }

        ((IHasSlopes)payoff).Differentiate(rows, slopes);

        foreach (var (row, slope) in spots.Zip(slopes))
        {
            float[] changes =
                [.. Paid(row, 1 + Nudge).Zip(Paid(row, 1 - Nudge), (up, down) => (up - down) / (2 * Nudge))];
            var typical = changes.Average(Math.Abs);
            var agreeing = changes.Zip([.. slope.Scalars()])
                .Count(both => Math.Abs(both.First - both.Second) < 0.01 * (typical + Math.Abs(both.First)));

            // The nudge takes a few paths over a kink.
            Assert.InRange(agreeing, 0.97 * PathBudget.BlockPaths, PathBudget.BlockPaths);
        }
    }
}

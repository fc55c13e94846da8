using LsvStream.Domain.Clocks;
using LsvStream.Quant.Pricing.Sampling;
using LsvStream.Quant.Pricing.Scenarios;
using LsvStream.Quant.Products.Lifecycle;
using LsvStream.Quant.Simulation;
using MathNet.Numerics.Statistics;
using static LsvStream.Quant.Tests.Pricing.BlackScholesFormulas;
using static LsvStream.Quant.Tests.Pricing.PricingModels;
using Floats = System.Numerics.Vector<float>;

namespace LsvStream.Quant.Tests.Products;

/// <summary>Strips under a random spot: their values, their hedge and their theta.</summary>
public sealed class StripTests
{
    private const int Paths = 65_536;
    private static readonly int[] Months = [.. Enumerable.Range(1, 12).Select(k => 30 * k - 7)];

    [Fact]
    public void A_tarn_of_two_fixings_is_an_integral_over_the_first()
    {
        const double Strike = 1.28, Target = 0.12;
        double Second(double first) => Option(first, 90, Strike, -1)
            - Option(first, 90, Strike - Target + Math.Max(0, Strike - first), -1)
            - 2 * Option(first, 90, Strike, 1);
        var expected = Surviving(Spot, 90, _ => Target, to: Strike - Target)
            + Surviving(Spot, 90, first => Strike - first + Second(first), from: Strike - Target, to: Strike)
            + Surviving(Spot, 90, first => 2 * (Strike - first) + Second(first), from: Strike);
        var terms = $"'side':'sell','strike':{Strike},'target':{Target},'lastPayment':'exact','gearing':2";

        var mark = BlackScholes().Mark(Unit("tarn", $"'fixings':{Days(90, 180)},{terms}"), Paths);

        AssertAgrees(expected, mark, maxError: 2e-4);
    }

    [Fact]
    public void A_pivot_tarn_with_knock_ins_and_a_count_target_matches_a_lattice()
    {
        var terms = "'side':'buy','strike':1.2,'knockIn':1.17,'pivot':1.27,'pivotStrike':1.32,'pivotKnockIn':1.36";
        static double Payment(double rate) =>
            rate is > 1.17 and < 1.2 or > 1.32 and < 1.36 ? 0 : rate < 1.27 ? rate - 1.2 : 1.32 - rate;
        var lattice = new SpotLattice(halfWidth: 0.6, nodesEachSide: 2000);
        var byWinsLeft = Enumerable.Repeat(new double[lattice.Spots.Length], 4).ToArray();
        for (var fixing = 0; fixing < 6; fixing++)
        {
            var after = byWinsLeft;
            double[] Before(int left) => [.. lattice.Spots.Select((rate, node) =>
                Payment(rate) + after[Payment(rate) > 0 ? left - 1 : left][node])];
            byWinsLeft = [after[0], .. Enumerable.Range(1, 3).Select(left => lattice.RollBack(Before(left), 30))];
        }

        var mark = BlackScholes().Mark(
            Unit("tarn", $"'fixings':{Days(30, 60, 90, 120, 150, 180)},{terms},'targetCount':3,'lastPayment':'full'"),
            Paths);

        AssertAgrees(lattice.AtSpot(byWinsLeft[3]), mark, maxError: 6e-4);
    }

    [Fact]
    public void The_hedge_gains_nothing_on_average_and_takes_out_most_of_the_noise()
    {
        var model = Exact("heston-2cir");
        var terms = "'side':'sell','strike':1.17,'target':0.2,'lastPayment':'exact','gearing':2";
        var today = Quant.Products.Lifecycle.Today.Of(model, TradingClock.Of(model));
        var payoff = Position.Of(Unit("tarn", $"'fixings':{Days(Months)},{terms}"), today).Value.Future!;
        var times = MarkingGrid.For(model, Paths).Times(model, 1);
        var plan = new ScenarioPlan(model, today.Spread, times, payoff.Observables);
        var scenarios = new ScenarioBlock(plan);
        Floats[][] rows = [.. Enumerable.Range(0, 1 + payoff.Hedges).Select(_ => PathBudget.NewRow())];
        var samples = Array.ConvertAll(rows, _ => new List<float>());

        for (var replicate = 0; replicate < 512; replicate++)
        {
            scenarios.Simulate(plan.Instants, seed: 1, replicate, block: 0);
            payoff.EvaluateHedged(scenarios.RowsOf(payoff.Observables), rows[0], rows.AsSpan(1));
            foreach (var (row, sample) in rows.Zip(samples))
                sample.AddRange(row.Scalars());
        }

        Assert.All(samples[1..], gains =>
            Assert.InRange(gains.Mean() / gains.StandardDeviation() * Math.Sqrt(gains.Count), -3, 3));
        var hedged = samples[0].Select((value, path) => value - samples[1..].Sum(gains => gains[path]));
        Assert.InRange(hedged.StandardDeviation() / samples[0].StandardDeviation(), 0, 0.25);
    }

    [Fact]
    public void Theta_is_the_change_in_value_when_every_fixing_is_a_day_nearer()
    {
        // With a knock-in, an accumulator is a sum of options, and has jumps.
        static double Value(int daysGone) => Months.Sum(day => Option(Spot, day - daysGone, 1.22, 1)
            + 3 * Surviving(Spot, day - daysGone, rate => rate - 1.22, to: 1.2));
        var terms = "'side':'buy','strike':1.22,'knockIn':1.2,'gearing':3";

        var mark = BlackScholes().Mark(Unit("accumulator", $"'fixings':{Days(Months)},{terms}"), Paths);

        AssertAgrees(Value(0), mark, maxError: 3e-3);
        Assert.InRange(mark.Theta!.Value / (Value(1) - Value(0)), 0.9, 1.1);
    }
}

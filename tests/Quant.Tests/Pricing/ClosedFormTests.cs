using LsvStream.Domain.Trades;
using static LsvStream.Quant.Tests.Pricing.BlackScholesFormulas;
using static LsvStream.Quant.Tests.Pricing.PricingModels;

namespace LsvStream.Quant.Tests.Pricing;

/// <summary>Every product in the Black–Scholes limit. No date or strike is one of the model's quotes.</summary>
public sealed class ClosedFormTests
{
    private const int Paths = 65_536;
    private static readonly int[] Quarters = [95, 187, 278, 369, 460, 552];

    private static readonly Dictionary<string, (Trade Trade, Func<double, double> Value, double MaxError)> Cases = new()
    {
        ["call"] = (Unit("vanilla", $"'expiry':{Day(500)},'optionType':'call','strike':1.31"), s =>
            Option(s, 500, 1.31, 1), 6e-5),
        ["put in two days"] = (Unit("vanilla", $"'expiry':{Day(2)},'optionType':'put','strike':1.245"), s =>
            Option(s, 2, 1.245, -1), 2e-5),
        ["call past the last expiry"] =
            (Unit("vanilla", $"'expiry':{Day(3000)},'optionType':'call','strike':1.5"), s =>
                Option(s, 3000, 1.5, 1), 2e-4),
        ["digital"] = (
            Unit("digital", $"'expiry':{Day(200)},'optionType':'put','strike':1.2"), s =>
                Surviving(s, 200, _ => 1, to: 1.2), 1e-3),
        ["foreign digital"] = (
            Unit("digital", $"'expiry':{Day(200)},'optionType':'call','strike':1.33,'payoutCurrency':'EUR'"),
            s => Surviving(s, 200, rate => rate, from: 1.33) / s, 1.5e-3),
        ["foreign no-touch"] = (
            Unit("noTouch", $"'expiry':{Day(600)},'upper':1.5,'payoutCurrency':'EUR'"),
            s => Surviving(s, 600, rate => rate, upper: 1.5) / s, 1.5e-3),
        ["one-touch"] = (
            Unit("oneTouch", $"'expiry':{Day(140)},'lower':1.17"), s =>
                Bond(140) - Surviving(s, 140, _ => 1, lower: 1.17), 1.5e-3),
        ["double no-touch"] = (
            Unit("noTouch", $"'expiry':{Day(250)},'lower':1.1,'upper':1.42"), s =>
                Surviving(s, 250, _ => 1, 1.1, 1.42), 2e-3),
        ["foreign double one-touch"] = (
            Unit("oneTouch", $"'expiry':{Day(250)},'lower':1.1,'upper':1.42,'payoutCurrency':'EUR'"),
            s => Math.Exp(-ForeignRate * 250 / 365) - Surviving(s, 250, rate => rate, 1.1, 1.42) / s, 2e-3),
        ["up and out call"] = (
            Unit("knockOut", $"'expiry':{Day(400)},'optionType':'call','strike':1.22,'upper':1.5"),
            s => Surviving(s, 400, rate => rate - 1.22, upper: 1.5, from: 1.22), 3e-4),
        ["down and in put"] = (
            Unit("knockIn", $"'expiry':{Day(400)},'optionType':'put','strike':1.27,'lower':1.12"),
            s => Option(s, 400, 1.27, -1) - Surviving(s, 400, rate => 1.27 - rate, lower: 1.12, to: 1.27), 2e-4),
        ["geared accumulator"] = (
            Unit("accumulator", $"'fixings':{Days(Quarters)},'side':'buy','strike':1.22,'gearing':2"),
            s => Quarters.Sum(day => Option(s, day, 1.22, 1) - 2 * Option(s, day, 1.22, -1)), 1e-3),
        ["tarn of one fixing"] = (
            Unit("tarn",
                $"'fixings':{Days(300)},'side':'sell','strike':1.3,'target':0.1,'lastPayment':'exact','knockOut':1.45"),
            s => Surviving(s, 300, rate => 1.3 - rate, to: 1.45) - Option(s, 300, 1.2, -1), 2e-4),
        ["prdc"] = (
            Unit("prdc", $"'start':{Day(0)},'fixings':{Days(Quarters)},'initialRate':1.25,"
                + "'foreignCoupon':0.25,'domesticCoupon':0.22,'floor':0.01,'cap':0.06"),
            s => Bond(Quarters[^1]) + Quarters.Select((day, k) => (day - (k == 0 ? 0 : Quarters[k - 1])) / 365.0
                * (0.01 * Bond(day) + 0.2 * (Option(s, day, 1.15, 1) - Option(s, day, 1.4, 1)))).Sum(), 5e-5),
        ["spread option"] = (
            Unit("spreadOption",
                $"'expiry':{Day(450)},'optionType':'call','initialRate':1.2,'strike':0.01,"
                + "'gearing':1.5,'rateMonths':6"),
            s => Option(s, 450, 1.2 * (1.01 + 1.5 * (Math.Exp(DomesticRate / 2) - 1) * 2), 1) / 1.2, 6e-5),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Value_delta_and_gamma_match_the_closed_form(string name)
    {
        var (trade, value, maxError) = Cases[name];
        const double Step = 1e-4;

        var mark = BlackScholes().Mark(trade, Paths);

        AssertAgrees(value(Spot), mark, maxError);
        var down = value(Spot - Step);
        var up = value(Spot + Step);
        var delta = (up - down) / (2 * Step);
        var gamma = (up - 2 * value(Spot) + down) / (Step * Step);

        // One deviation of spot turns a delta into a gamma, which gives each a scale even where it passes through zero.
        var deviation = Spot * Vol * Math.Sqrt((trade.FixingDates[^1].DayNumber - Today.DayNumber) / 365.0);
        var scale = Math.Abs(delta) + Math.Abs(gamma) * deviation;
        var isSmooth = trade is VanillaTrade or SpreadOptionTrade or AccumulatorTrade or PrdcTrade;
        Assert.Equal(delta, mark.Delta!.Value, (isSmooth ? 0.005 : 0.02) * scale);
        Assert.Equal(gamma, mark.Gamma!.Value, (isSmooth ? 0.02 : 0.15) * scale / deviation);
    }

    [Theory]
    [InlineData(1.2505)]
    [InlineData(1.26)]
    public void Delta_is_right_beside_a_barrier(double upper)
    {
        double Value(double spot) => Surviving(spot, 300, _ => 1, upper: upper);

        var mark = BlackScholes().Mark(Unit("noTouch", $"'expiry':{Day(300)},'upper':{upper}"), Paths);

        AssertAgrees(Value(Spot), mark, 1e-3);
        Assert.InRange(mark.Delta!.Value / ((Value(Spot + 1e-5) - Value(Spot - 1e-5)) / 2e-5), 0.95, 1.05);
    }

    private static double Bond(int days) => Math.Exp(-DomesticRate * days / 365);
}

using CsCheck;
using LsvStream.Quant.Markets;
using LsvStream.Quant.Tests.Markets;

namespace LsvStream.Quant.Tests.Smiles;

public class SurfaceRepairTests
{
    private const string Tenors = "1M 2M 3M 6M 1Y 2Y";
    private const string Spreads = "ATM=10 25RR=-1 25BF=0.3 10RR=-1.9 10BF=1";
    private const string Options = "10P=12 25P=10.8 ATM=10 25C=9.8 10C=10.1";

    [Theory]
    [InlineData("1M=10 2M=40 3M=10 6M=10 1Y=10", "1M 3M 6M 1Y", "2M")]
    [InlineData("1M=10 2M=13 3M=10 6M=10 1Y=10", "1M 3M 6M 1Y", "2M")]
    [InlineData("1M=10 2M=10 3M=7.5 6M=10 1Y=10", "1M 2M 6M 1Y", "3M")]
    [InlineData("1M=20 2M=10 3M=10 6M=10 1Y=10", "2M 3M 6M 1Y", "1M")]
    [InlineData("1M=10 2M=10 3M=10 6M=10 1Y=6", "1M 2M 3M 6M", "1Y")]
    [InlineData("1M=10 2M=10 3M=10 6M=15 1Y=10", "1M 2M 3M 1Y", "6M")]
    public void Of_two_expiries_at_odds_the_one_out_of_line_goes(string atms, string kept, string dropped)
    {
        var market = Desk.Flat().Atms(atms).Resolve();
        Assert.Equal(kept, market.Tenors());
        Assert.StartsWith(
            $"Dropped EURUSD {dropped} ATM: total variance", market.Warning(WarningCode.CalendarArbitrage));
    }

    [Fact]
    public void Of_two_expiries_at_odds_a_stale_one_goes()
    {
        Assert.Equal("1M", Desk.Flat().Atms("2M=10").After(20).Atms("1M=20").Resolve().Tenors());
        Assert.Equal("2M", Desk.Flat().Atms("1M=20").After(20).Atms("2M=10").Resolve().Tenors());
    }

    [Fact]
    public void No_longer_run_of_rising_variance_exists() => Gen.Double[5, 25].Array[8].Seeded().Sample(
        vols =>
        {
            string Row(IEnumerable<double> row) => string.Join(' ', row.Select((vol, i) => $"{i + 1}W={vol}"));
            bool Rises(int early, int late) =>
                vols[late] * vols[late] * (late + 1 - 0.01 * (late - early)) >= vols[early] * vols[early] * (early + 1);
            var most = Enumerable.Range(1, 255)
                .Select(set => Enumerable.Range(0, 8).Where(i => (set >> i & 1) == 1).ToList())
                .Where(run => run.Zip(run.Skip(1), Rises).All(rises => rises))
                .Max(run => run.Count);
            Assert.Equal(most, Desk.Flat(settings: """{"atm":"forward"}""").Atms(Row(vols)).Resolve().Smiles.Length);
        }, iter: 200);

    [Fact]
    public void An_event_hump_loses_nothing()
    {
        var market = Desk.Flat().Smiles("ON 1W", Spreads).Smiles("2W", "ATM=30 25RR=-9 25BF=0.7 10RR=-16 10BF=2.5")
            .Smiles("1M", "ATM=23 25RR=-7 25BF=0.6 10RR=-13 10BF=2")
            .Smiles("3M", "ATM=15 25RR=-5 25BF=0.5 10RR=-9 10BF=2").Resolve();
        Assert.Equal(25, market.Smiles.Sum(smile => smile.Points.Length));
    }

    [Fact]
    public void An_expiry_with_only_atm_does_not_cost_the_next_its_low_wing()
    {
        var market = Desk.Flat().Smiles("3M 6M", "10P=16 25P=12.5 ATM=10 25C=8.5 10C=8").Atms("5M=10").Resolve();
        Assert.Empty(market.Warnings);
    }

    [Theory]
    [InlineData("ATM=18")]
    [InlineData("ATM=7.2 10BF=0.2")] // alone it would fit, but its call wing falls under 3M's
    public void A_bad_atm_takes_the_spreads_that_rest_on_it(string slip)
    {
        var market = Desk.Flat().Smiles(Tenors, Spreads).Smiles("6M", slip).Resolve();
        Assert.Equal("1M 2M 3M 1Y 2Y", market.Tenors());
        Assert.StartsWith("EURUSD 6M ATM is far out of line", market.Warning(WarningCode.Outlier));
        Assert.StartsWith(
            "Dropped EURUSD 6M ATM, and with it 25RR and 25BF, 10RR and 10BF:",
            market.Warning(WarningCode.CalendarArbitrage));
    }

    [Theory]
    [InlineData(Options, "ATM=13.5", "10P 25P 25C 10C", "butterflyArbitrage", "ATM")]
    [InlineData(Options, "25P=15", "10P ATM 25C 10C", "butterflyArbitrage", "25P")]
    [InlineData(Options, "25C=5", "10P 25P ATM 10C", "butterflyArbitrage", "25C")]
    [InlineData(Options, "10C=30", "10P 25P ATM 25C", "spreadArbitrage", "10C")]
    [InlineData(Options, "10P=20", "25P ATM 25C 10C", "calendarArbitrage", "10P")]
    [InlineData(Spreads, "10BF=15", "25P ATM 25C", "calendarArbitrage", "10RR and 10BF")]
    [InlineData(Spreads, "25BF=5", "10P ATM 10C", "butterflyArbitrage", "25RR and 25BF")]
    [InlineData(Spreads, "25BF=-11", "10P ATM 10C", "negativeVol", "25RR and 25BF")]
    [InlineData(Spreads, "25RR=-25", "10P ATM 10C", "noSmile", "25RR and 25BF")]
    public void One_bad_quote_costs_only_itself(string smile, string slip, string kept, string code, string dropped)
    {
        var market = Desk.Flat().Smiles(Tenors, smile).Smiles("2M", slip).Resolve();
        var warning = Assert.Single(market.Warnings, warning => warning.Code != WarningCode.Outlier);
        Assert.StartsWith($"Dropped EURUSD 2M {dropped}:", warning.Message);
        Assert.Equal((kept, code), (market.Pillars("2M"), warning.Code));
        Assert.Equal(25 + kept.Split(' ').Length, market.Smiles.Sum(other => other.Points.Length));
    }

    [Fact]
    public void The_largest_surface_of_nonsense_leaves_a_sound_one()
    {
        var desk = Desk.Flat();
        var random = new Random(1);
        foreach (var (months, delta) in Enumerable.Range(0, 900).Select(i => (1 + i / 9, 5 + 5 * (i % 9))))
            desk.Smiles(
                $"{months}M", $"ATM={random.Next(8, 12)} {delta}RR={random.Next(-2, 3)} {delta}BF={random.Next(0, 3)}");
        var market = desk.Resolve();
        Assert.EndsWith("more warnings are not shown.", market.Warnings[^1].Message);
        RandomMarketTests.AssertSound(market);
    }

    [Fact]
    public void Spreads_in_percent_are_called_so()
    {
        var market = Desk.Flat().Smiles("1Y", "ATM=8 25RR=-30 25BF=15").Resolve();
        Assert.Equal("ATM", market.Pillars("1Y"));
        Assert.EndsWith("is it a percent given for a decimal?", Assert.Single(market.Warnings).Message);
    }

    [Fact]
    public void A_premium_adjusted_call_delta_may_have_no_strike()
    {
        var market = Desk.Flat("USDTRY").Smiles("10Y", "10P=45 ATM=45 25C=45 10C=45").Resolve();
        Assert.Equal("10P ATM 10C", market.Pillars("10Y"));
        Assert.Equal("Dropped USDTRY 10Y 25C: no strike has the 25C delta at a vol of 45.00%.", market.Warning(
            WarningCode.NoStrike));
    }

    [Theory]
    [InlineData("1Y", "ATM=12")]
    [InlineData("6M", "25RR=1")]
    [InlineData("6M", "25BF=-0.2")]
    [InlineData("2Y", "ATM=20")]
    public void A_quote_far_out_of_line_is_flagged_and_kept(string tenor, string slip)
    {
        var market = Desk.Flat().Smiles(Tenors, "ATM=10 25RR=-0.5 25BF=0.3").Smiles(tenor, slip).Resolve();
        Assert.StartsWith(
            $"EURUSD {tenor} {slip.Split('=')[0]} is far out of line", market.Warning(WarningCode.Outlier));
        Assert.Equal(18, market.Smiles.Sum(smile => smile.Points.Length));
    }
}

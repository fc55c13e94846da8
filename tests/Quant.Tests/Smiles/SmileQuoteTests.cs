using LsvStream.Quant.Markets;
using LsvStream.Quant.Numerics;
using LsvStream.Quant.Tests.Markets;

namespace LsvStream.Quant.Tests.Smiles;

public class SmileQuoteTests
{
    [Fact]
    public void Smile_butterflies_are_the_same_market_as_calls_and_puts()
    {
        var spreads = Desk.Flat(settings: """{"butterfly":"smile"}""").Smiles("1Y", "ATM=10 25RR=-2 25BF=0.5")
            .Resolve();
        var options = Desk.Flat().Smiles("1Y", "ATM=10 25P=11.5 25C=9.5").Resolve();
        Assert.Equal("25P ATM 25C", spreads.Pillars("1Y"));
        Assert.All(
            spreads.Smiles[0].Points.Zip(options.Smiles[0].Points),
            pair => Assert.Equal(pair.First.Moneyness, pair.Second.Moneyness, 1e-14));
    }

    [Theory]
    [InlineData("{}", true, false)]
    [InlineData("""{"forwardDeltaFrom":"3Y"}""", true, true)]
    [InlineData("""{"forwardDeltaFrom":"18M"}""", false, false)]
    [InlineData("""{"delta":"forward"}""", false, false)]
    public void Spot_delta_gives_way_to_forward_delta_at_the_switch_tenor(
        string settings, bool spotAt18M, bool spotAt2Y)
    {
        var market = Desk.Flat(settings: settings).Points("1Y=300").Smiles("18M 2Y", "25C=10").Resolve();
        foreach (var (smile, isSpot) in market.Smiles.Zip([spotAt18M, spotAt2Y]))
        {
            var deviation = 0.1 * Math.Sqrt(smile.Time);
            var forwardDelta = Black.Cdf(-smile.Points[0].Moneyness / deviation + deviation / 2);
            Assert.Equal(0.25, forwardDelta * (isSpot ? market.Foreign.Curve.Discount(smile.Time) : 1), 1e-12);
        }
    }

    [Theory]
    [InlineData("EURUSD", "{}", 1, 1)]
    [InlineData("USDCHF", "{}", -1, -1)]
    [InlineData("USDCHF", """{"premiumAdjusted":false}""", 1, 1)]
    [InlineData("EURUSD", """{"forwardAtmFrom":"5Y"}""", 1, 0)]
    [InlineData("EURUSD", """{"atm":"forward"}""", 0, 0)]
    public void Atm_is_half_the_variance_from_the_forward_or_on_it(string pair, string settings, int at1Y, int at5Y)
    {
        var smiles = Desk.Flat(pair, settings).Atms("1Y=20 5Y=20").Resolve().Smiles;
        Assert.Equal(at1Y * 0.02 * smiles[0].Time, smiles[0].Points[0].Moneyness, 1e-14);
        Assert.Equal(at5Y * 0.02 * smiles[1].Time, smiles[1].Points[0].Moneyness, 1e-14);
    }

    [Theory]
    [InlineData("ATM=10 25RR=1", "ATM", "Dropped EURUSD 1Y 25RR: it gives no vol without that expiry's 25BF.")]
    [InlineData("ATM=10 25RR=1 25BF=0.2 10BF=1", "25P ATM 25C", "1Y 10BF: it gives no vol without that expiry's 10RR.")]
    [InlineData("10P=11 25RR=1 25BF=0.2", "10P", "25RR, EURUSD 1Y 25BF: it gives no vol without that expiry's ATM.")]
    public void A_spread_without_its_partners_is_dropped(string quotes, string kept, string warning)
    {
        var market = Desk.Flat().Smiles("1Y", quotes).Resolve();
        Assert.Equal(kept, market.Pillars("1Y"));
        Assert.EndsWith(warning, market.Warning(WarningCode.IncompleteSmile));
    }

    [Theory]
    [InlineData(0, 0.01, "Dropped EURUSD 1Y 25RR, EURUSD 1Y 25BF")]
    [InlineData(1, -0.02, "Dropped EURUSD 1Y 25P, EURUSD 1Y 25C")]
    public void Of_two_ways_to_quote_a_delta_the_newer_stands(double hours, double reversal, string warning)
    {
        var market = Desk.Flat().Smiles("1Y", "ATM=10 25P=10 25C=11").After(hours).Smiles("1Y", "25RR=-2 25BF=0.3")
            .Resolve();
        Assert.Equal(reversal, market.Smiles[0].Points[2].Vol - market.Smiles[0].Points[0].Vol, 1e-14);
        Assert.StartsWith(warning, market.Warning(WarningCode.DuplicateQuote));
    }

    [Fact]
    public void Deltas_past_the_limit_are_dropped_by_name()
    {
        var market = Desk.Flat().Smiles("1Y", "5C=9 10C=9 15C=9 20C=9 23C=9 25C=9 30C=9 35C=9 40C=9 45C=9").Resolve();
        Assert.Equal(9, market.Smiles[0].Points.Length);
        Assert.StartsWith("Dropped EURUSD 1Y 23C:", market.Warning(WarningCode.TooManyQuotes));
    }
}

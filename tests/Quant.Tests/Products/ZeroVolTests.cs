using System.Collections.Immutable;
using CsCheck;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Trades;
using static LsvStream.Quant.Tests.Pricing.PricingModels;

namespace LsvStream.Quant.Tests.Products;

/// <summary>Strips on a spot that follows a script, with no discounting, so that each can be worked by hand.</summary>
public sealed class ZeroVolTests
{
    private const string Sells = "'side':'sell','strike':1.25";
    private const string Buys = "'side':'buy','strike':1.25";
    private const string Endless = "'target':9,'lastPayment':'full'";
    private const string Pivots = $"{Endless},'side':'buy','strike':1.16,'pivot':1.25,'pivotStrike':1.36";

    private static readonly double[] Script = [1.20, 1.32, 1.15, 1.18, 1.45, 1.10];
    private static readonly string Fixings = $"'fixings':{Days(30, 60, 90, 120, 150, 180)}";

    // Selling at 1.25 makes 0.05, −0.07, 0.10, 0.07, −0.20 and 0.15: gains of 0.37 and losses of 0.27.
    [Theory]
    [InlineData("tarn", $"{Sells},'target':0.2,'lastPayment':'none'", 0.05 - 0.07 + 0.10)]
    [InlineData("tarn", $"{Sells},'target':0.2,'lastPayment':'exact'", 0.05 - 0.07 + 0.10 + 0.05)]
    [InlineData("tarn", $"{Sells},'target':0.2,'lastPayment':'full'", 0.05 - 0.07 + 0.10 + 0.07)]
    [InlineData("tarn", $"{Sells},'target':0.2,'lastPayment':'exact','accrued':0.12", 0.05 - 0.07 + 0.03)]
    [InlineData("tarn", $"{Sells},{Endless},'gearing':2", 0.37 - 2 * 0.27)]
    [InlineData("tarn", $"{Sells},{Endless},'knockOut':1.4", 0.22 - 0.07)]
    [InlineData("tarn", $"{Sells},{Endless},'knockIn':1.4,'gearing':2", 0.37 - 2 * 0.20)]
    [InlineData("tarn", $"{Sells},'targetCount':3,'lastPayment':'full'", 0.22 - 0.07)]
    [InlineData("tarn", $"{Sells},'targetCount':3,'accruedCount':1,'lastPayment':'none'", 0.05 - 0.07)]
    [InlineData("tarn", $"{Sells},'target':0.2,'lastPayment':'exact','notionals':[1,2,3,4,5,6]", 0.41)]
    [InlineData("tarn", $"{Buys},'target':0.1,'lastPayment':'exact','gearing':3", -3 * 0.22 + 0.07 + 0.03)]
    [InlineData("tarn", $"{Buys},{Endless},'knockOut':1.16", -0.05 + 0.07)]
    [InlineData("tarn", Pivots, 0.04 + 0.04 - 0.01 + 0.02 - 0.09 - 0.06)]
    [InlineData("tarn", $"{Pivots},'knockIn':1.12,'pivotKnockIn':1.5", 0.04 + 0.04 + 0.02 - 0.06)]
    [InlineData("accumulator", $"{Buys},'gearing':2,'knockOut':1.4", -0.10 + 0.07 - 0.20 - 0.14)]
    [InlineData("accumulator", Sells, 0.37 - 0.27)]
    [InlineData("accumulator", "'side':'buy','strikes':[1,1,1,1,1,2]", 7.4 - 7)]
    [InlineData("accumulator", "'side':'buy','strikes':[1,1,1,1,1,2],'notionalCurrency':'USD'", 1.3 - 0.45)]
    public void A_strip_pays_what_its_terms_say(string product, string terms, double expected)
    {
        var mark = Scripted(Script).Mark(Unit(product, $"{Fixings},{terms}"));

        Assert.Equal(expected, mark.Value!.Value, 1e-5);
    }

    [Fact]
    public void Settling_fixings_as_they_pass_pays_what_simulating_them_did()
    {
        // Levels of different last digits, so that nothing lands exactly on one.
        var scripts = Gen.Int[110, 140].Select(cents => cents / 100.0).Array[6];
        var tarns =
            from side in Gen.Enum<TradeSide>()
            from lastPayment in Gen.Enum<LastPayment>()
            from target in Gen.Int[1, 40]
            from knockOut in Gen.Int[95, 155]
            from count in Gen.Int[1, 8]
            from has in Gen.Bool.Array[4]
            let towardsGain = side == TradeSide.Buy ? 1 : -1
            select (TarnTrade)Unit("tarn", $"{Fixings},{Sells},{Endless},'gearing':2") with
            {
                Side = side,
                Strike = 1.251,
                LastPayment = lastPayment,
                Target = target / 100.0 + 0.0003,
                KnockOut = knockOut / 100.0 + 0.005,
                TargetCount = has[0] ? count : null,
                KnockIn = has[1] ? 1.251 - 0.05 * towardsGain : null,
                Pivot = has[2] ? 1.251 + 0.04 * towardsGain : null,
                PivotStrike = has[2] ? 1.251 + 0.09 * towardsGain : null,
                PivotKnockIn = has[2] && has[3] ? 1.251 + 0.12 * towardsGain : null,
            };
        Gen.Select(scripts, tarns).Seeded().Sample(
            (script, tarn) => Assert.Equal(Settled(tarn, script), Scripted(script).Mark(tarn).Value!.Value, 1e-5),
            iter: 150,
            threads: 1);
    }

    private static double Settled(TarnTrade tarn, double[] script)
    {
        var later = Scripted(script) with { ValuationDate = Today.AddDays(365) };
        var rates = tarn.Fixings.Zip(script).ToImmutableSortedDictionary(each => each.First, each => each.Second);
        var paid = 0.0;
        for (var count = 1; count <= script.Length; count++)
        {
            // Cut off after this fixing, the trade's final value is what the fixing paid.
            var mark = later.Mark(tarn with { Fixings = tarn.Fixings[..count], PastFixings = rates });
            paid += mark.Value!.Value;
            if (mark.State != TradeState.Expired)
                break;
        }
        return paid;
    }

    private static ModelDocument Scripted(double[] rates) => BlackScholes(vol: 0) with
    {
        Domestic = new(new([1], [1])),
        Foreign = new(new([.. rates.Select((_, k) => (k + 1) * 30 / 365.0)], [.. rates.Select(rate => rate / Spot)])),
    };
}

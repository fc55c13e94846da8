using System.Collections.Immutable;
using CsCheck;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Trades;
using static LsvStream.Quant.Tests.Pricing.PricingModels;

namespace LsvStream.Quant.Tests.Pricing;

/// <summary>Strips on a spot that follows a script, with no discounting, so that each can be worked by hand.</summary>
public sealed class ZeroVolTests
{
    private static readonly double[] Script = [1.20, 1.32, 1.15, 1.18, 1.45, 1.10];
    private static readonly string Fixings = $"'fixings':{Days(30, 60, 90, 120, 150, 180)}";

    // Selling at 1.25 makes 0.05, −0.07, 0.10, 0.07, −0.20 and 0.15, so gains add up to 0.05, 0.05, 0.15, 0.22, 0.22 and 0.37.
    [Theory]
    [InlineData("tarn", "'side':'sell','target':0.2,'lastPayment':'none'", 0.05 - 0.07 + 0.10)]
    [InlineData("tarn", "'side':'sell','target':0.2,'lastPayment':'exact'", 0.05 - 0.07 + 0.10 + 0.05)]
    [InlineData("tarn", "'side':'sell','target':0.2,'lastPayment':'full'", 0.05 - 0.07 + 0.10 + 0.07)]
    [InlineData("tarn", "'side':'sell','target':0.2,'lastPayment':'exact','accrued':0.12", 0.05 - 0.07 + 0.03)]
    [InlineData("tarn", "'side':'sell','target':1,'lastPayment':'full','gearing':2", 0.37 - 2 * 0.27)]
    [InlineData("tarn", "'side':'sell','target':1,'lastPayment':'full','knockOut':1.4", 0.22 - 0.07)]
    [InlineData("tarn", "'side':'buy','target':0.1,'lastPayment':'exact','gearing':3", -0.15 + 0.07 - 0.30 - 0.21 + 0.03)]
    [InlineData("tarn", "'side':'buy','target':1,'lastPayment':'full','knockOut':1.16", -0.05 + 0.07)]
    [InlineData("accumulator", "'side':'buy','gearing':2,'knockOut':1.4", -0.10 + 0.07 - 0.20 - 0.14)]
    [InlineData("accumulator", "'side':'sell'", 0.37 - 0.27)]
    public void A_strip_pays_what_its_terms_say(string product, string terms, double expected)
    {
        var mark = Scripted(Script).Mark(Unit(product, $"{Fixings},'strike':1.25,{terms}"));

        Assert.Equal(expected, mark.Value!.Value, 1e-5);
    }

    [Fact]
    public void Settling_fixings_as_they_pass_pays_what_simulating_them_did()
    {
        // Levels of different last digits, so that no sum lands exactly on the target.
        var rates = Gen.Int[110, 140].Select(cents => cents / 100.0).Array[6];
        var terms = Gen.Select(Gen.Enum<TradeSide>(), Gen.Enum<LastPayment>(), Gen.Int[1, 40], Gen.Int[105, 145], Gen.Int[1, 3]);
        Gen.Select(rates, terms).Seeded().Sample((script, t) =>
        {
            var tarn = (TarnTrade)Unit(
                "tarn", $"{Fixings},'strike':1.25,'side':'{t.Item1}','lastPayment':'{t.Item2}','target':{t.Item3 / 100.0 + 0.003},"
                + $"'knockOut':{t.Item4 / 100.0 + 0.005},'gearing':{t.Item5}");
            var model = Scripted(script);
            var (paid, state) = (0.0, TradeState.Live);
            for (var k = 0; k < script.Length && state == TradeState.Live; k++)
            {
                // Cut off after this fixing, the trade's final value is what the fixing paid.
                var settled = (model with { ValuationDate = Today.AddDays(365) }).Mark(tarn with
                {
                    Fixings = tarn.Fixings[..(k + 1)],
                    PastFixings = tarn.Fixings.Zip(script).ToImmutableSortedDictionary(fixing => fixing.First, fixing => fixing.Second),
                });
                (paid, state) = (paid + settled.Value!.Value, settled.State == TradeState.Expired ? TradeState.Live : settled.State!.Value);
            }
            Assert.Equal(paid, model.Mark(tarn).Value!.Value, 1e-5);
        }, iter: 60, threads: 1);
    }

    private static ModelDocument Scripted(double[] rates) => BlackScholes(vol: 0) with
    {
        Domestic = new(new([1], [1])),
        Foreign = new(new([.. rates.Select((_, k) => (k + 1) * 30 / 365.0)], [.. rates.Select(rate => rate / Spot)])),
    };
}

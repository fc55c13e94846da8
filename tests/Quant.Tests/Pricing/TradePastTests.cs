using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;
using static LsvStream.Quant.Tests.Pricing.PricingModels;

namespace LsvStream.Quant.Tests.Pricing;

/// <summary>Trades that are on or past a date, or already through a barrier. Spot is 1.25 on 2025-01-01.</summary>
public sealed class TradePastTests
{
    private const string Call = "'optionType':'call','strike':1.2";
    private const string Past = "'expiry':'2024-12-20'", Fixed = "'pastFixings':{'2024-12-20':1.31}";
    private const string Strip = "'fixings':['2024-10-01','2024-11-01','2024-12-01'],'side':'sell','strike':1.3";
    private const string StripRates = "'pastFixings':{'2024-10-01':1.2,'2024-11-01':1.35,'2024-12-01':1.22}";

    [Theory]
    [InlineData("vanilla", $"'expiry':'2025-01-01',{Call}", TradeState.Live, 0.05, 1)]
    [InlineData("vanilla", $"'expiry':'2025-01-01',{Call},'pastFixings':{{'2025-01-01':1.24}}", TradeState.Expired, 0.04, 0)]
    [InlineData("vanilla", $"{Past},{Call},{Fixed}", TradeState.Expired, 0.11, 0)]
    [InlineData("digital", "'expiry':'2025-01-01','optionType':'call','strike':1.25", TradeState.Live, 1, 0)]
    [InlineData("digital", $"{Past},'optionType':'put','strike':1.31,{Fixed}", TradeState.Expired, 0, 0)]
    [InlineData("noTouch", "'expiry':'2025-01-01','upper':1.26", TradeState.Live, 1, 0)]
    [InlineData("noTouch", "'expiry':'2026-01-01','upper':1.25", TradeState.Touched, 0, 0)]
    [InlineData("noTouch", "'expiry':'2026-01-01','upper':1.4,'touched':true", TradeState.Touched, 0, 0)]
    [InlineData("noTouch", $"{Past},'upper':1.22", TradeState.Expired, 1, 0)]
    [InlineData("noTouch", $"{Past},'upper':1.3,{Fixed}", TradeState.Touched, 0, 0)]
    [InlineData("oneTouch", "'expiry':'2026-01-01','lower':1.3", TradeState.Touched, 0.960789439152323, 0)]
    [InlineData("oneTouch", "'expiry':'2026-01-01','lower':1.3,'payoutCurrency':'EUR'", TradeState.Touched, 0.990049833749168, 0)]
    [InlineData("oneTouch", $"{Past},'upper':1.4,'touched':true", TradeState.Touched, 1, 0)]
    [InlineData("oneTouch", $"{Past},'upper':1.4", TradeState.Expired, 0, 0)]
    [InlineData("knockOut", $"'expiry':'2026-01-01',{Call},'lower':1.26", TradeState.KnockedOut, 0, 0)]
    [InlineData("knockOut", $"'expiry':'2025-01-01',{Call},'upper':1.3", TradeState.Live, 0.05, 1)]
    [InlineData("knockOut", $"{Past},{Call},'upper':1.4,{Fixed}", TradeState.Expired, 0.11, 0)]
    [InlineData("knockIn", $"'expiry':'2025-01-01',{Call},'upper':1.24", TradeState.KnockedIn, 0.05, 1)]
    [InlineData("knockIn", $"{Past},{Call},'upper':1.4", TradeState.Expired, 0, 0)]
    [InlineData("knockIn", $"{Past},{Call},'upper':1.4,'touched':true,{Fixed}", TradeState.Expired, 0.11, 0)]
    [InlineData("spreadOption", $"{Past},'optionType':'call','initialRate':1,'rateFixing':0.05,{Fixed}", TradeState.Expired, 0.26, 0)]
    [InlineData("tarn", $"{Strip},'target':0.15,'lastPayment':'exact',{StripRates}", TradeState.TargetReached, 0.05, 0)]
    [InlineData("tarn", $"{Strip},'target':0.18,'lastPayment':'none',{StripRates}", TradeState.TargetReached, 0, 0)]
    [InlineData("tarn", $"{Strip},'target':0.05,'lastPayment':'full','pastFixings':{{'2024-10-01':1.2}}", TradeState.TargetReached, 0.1, 0)]
    [InlineData("tarn", $"{Strip},'target':1,'lastPayment':'full','knockOut':1.35,{StripRates}", TradeState.KnockedOut, 0, 0)]
    [InlineData("accumulator", $"{Strip},{StripRates}", TradeState.Expired, 0.08, 0)]
    [InlineData("accumulator", "'fixings':['2025-01-01'],'side':'sell','strike':1.2,'gearing':2", TradeState.Live, -0.1, -2)]
    [InlineData(
        "prdc", $"'start':'2023-12-21','fixings':['2024-12-20'],'initialRate':1,'foreignCoupon':0.1,'domesticCoupon':0.08,{Fixed}",
        TradeState.Expired, 1.051, 0)]
    public void A_trade_with_nothing_left_to_chance_has_an_exact_value(
        string product, string terms, TradeState state, double value, double delta)
    {
        var mark = BlackScholes().Mark(Unit(product, terms));

        Assert.Equal((state, 0, 0), (mark.State, mark.StandardError, mark.Gamma));
        Assert.Equal(value, mark.Value!.Value, 1e-12);
        Assert.Equal(delta, mark.Delta!.Value, 1e-6);
    }

    [Theory]
    [InlineData("vanilla", $"{Past},{Call}", "2024-12-20")]
    [InlineData("accumulator", $"{Strip},'pastFixings':{{'2024-10-01':1.2,'2024-12-01':1.22}}", "2024-11-01")]
    [InlineData("spreadOption", $"{Past},'optionType':'call','initialRate':1,{Fixed}", "rateFixing")]
    public void A_missing_fixing_is_an_error_and_not_a_guess(string product, string terms, string named)
    {
        var mark = BlackScholes().Mark(Unit(product, terms));

        Assert.Equal((null, FailureKind.MissingData), (mark.Value, mark.Error?.Kind));
        Assert.Contains(named, mark.Error!.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_seasoned_tarn_is_worth_a_new_one_with_what_is_left_of_its_target_and_today_s_payment()
    {
        const string Terms = "'side':'sell','strike':1.3,'lastPayment':'full'";
        var rates = $"'pastFixings':{{{Day(-60)}:1.2,{Day(-30)}:1.4,{Day(0)}:1.27,{Day(30)}:1}}";

        var marks = BlackScholes().Marks(
        [
            Unit("tarn", $"{Terms},'target':0.3,'accrued':0.02,'fixings':{Days(-60, -30, 0, 30, 60, 90)},{rates}"),
            Unit("tarn", $"{Terms},'target':0.15,'fixings':{Days(30, 60, 90)}"),
        ]);

        Assert.Equal(0.15, marks[0].Accrued!.Value, 1e-12);
        Assert.Equal(marks[1].Value!.Value + 0.03, marks[0].Value!.Value, 1e-6);
    }

    [Fact]
    public void Until_today_s_rate_is_known_spot_stands_in_for_it_and_adds_to_delta()
    {
        var marks = BlackScholes().Marks(
        [
            Unit("accumulator", $"'side':'buy','strike':1.1,'fixings':{Days(0, 30)}"),
            Unit("accumulator", $"'side':'buy','strike':1.1,'fixings':{Days(30)}"),
        ]);

        Assert.Equal(marks[1].Value!.Value + 0.15, marks[0].Value!.Value, 1e-6);
        Assert.Equal(marks[1].Delta!.Value + 1, marks[0].Delta!.Value, 1e-3);
    }

    [Fact]
    public void A_knocked_in_option_is_its_vanilla()
    {
        var marks = BlackScholes().Marks(
            [Unit("knockIn", $"'expiry':{Day(200)},{Call},'upper':1.4,'touched':true"), Unit("vanilla", $"'expiry':{Day(200)},{Call}")]);

        Assert.Equal((TradeState.KnockedIn, marks[1].Value, marks[1].Delta), (marks[0].State, marks[0].Value, marks[0].Delta));
    }
}

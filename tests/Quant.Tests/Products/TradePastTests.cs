using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;
using static LsvStream.Quant.Tests.Pricing.PricingModels;

namespace LsvStream.Quant.Tests.Products;

/// <summary>Trades that are on or past a date, or already through a barrier. Spot is 1.25 on 2025-01-01.</summary>
public sealed class TradePastTests
{
    private const string Call = "'optionType':'call','strike':1.2";
    private const string Due = "'expiry':'2025-01-01'";
    private const string Year = "'expiry':'2026-01-01'";
    private const string Past = "'expiry':'2024-12-20'";
    private const string Fixed = $"{Past},'pastFixings':{{'2024-12-20':1.31}}";
    private const string Months = "'fixings':['2024-10-01','2024-11-01','2024-12-01']";
    private const string Rates = $"{Months},'pastFixings':{{'2024-10-01':1.2,'2024-11-01':1.35,'2024-12-01':1.22}}";
    private const string Strip = $"{Rates},'side':'sell','strike':1.3";
    private const string Note = "'start':'2024-09-01','initialRate':1,'foreignCoupon':0.1,'domesticCoupon':0.062";

    // e^(−4%) and e^(−1%), and the sum of the squared log returns of the rates.
    private const double DomesticBond = 0.960789439152323;
    private const double ForeignBond = 0.990049833749168;
    private const double Squares = 0.024125162077671014;

    [Theory]
    [InlineData("vanilla", $"{Due},{Call}", TradeState.Live, 0.05, 1)]
    [InlineData("vanilla", $"{Due},{Call},'pastFixings':{{'2025-01-01':1.24}}", TradeState.Expired, 0.04, 0)]
    [InlineData("digital", $"{Due},'optionType':'call','strike':1.25", TradeState.Live, 1, 0)]
    [InlineData("noTouch", $"{Due},'upper':1.26", TradeState.Live, 1, 0)]
    [InlineData("oneTouch", $"{Year},'lower':1.3", TradeState.Touched, DomesticBond, 0)]
    [InlineData("oneTouch", $"{Year},'lower':1.3,'payoutCurrency':'EUR'", TradeState.Touched, ForeignBond, 0)]
    [InlineData("oneTouch", $"{Year},'lower':1.3,'notionalCurrency':'EUR'", TradeState.Touched, ForeignBond, 0)]
    [InlineData("oneTouch", $"{Year},'lower':1.3,'payAt':'touch'", TradeState.Touched, 1, 0)]
    [InlineData("knockOut", $"{Year},{Call},'lower':1.3,'rebate':0.5", TradeState.KnockedOut, DomesticBond / 2, 0)]
    [InlineData("knockOut", $"{Year},{Call},'lower':1.3,'rebate':0.5,'payAt':'touch'", TradeState.KnockedOut, 0.5, 0)]
    [InlineData("knockOut", $"{Due},{Call},'upper':1.3", TradeState.Live, 0.05, 1)]
    [InlineData("knockOut", $"{Due},{Call},'upper':1.24,'monitoring':'expiry'", TradeState.Live, 0, 0)]
    [InlineData("knockIn", $"{Due},{Call},'upper':1.24", TradeState.KnockedIn, 0.05, 1)]
    [InlineData("knockInKnockOut", $"{Due},{Call},'knockInUpper':1.24,'lower':1", TradeState.KnockedIn, 0.05, 1)]
    [InlineData("noTouch", $"{Year},'upper':1.2,'windowEnd':'2024-12-31'", TradeState.Live, DomesticBond, 0)]
    [InlineData("accumulator", "'fixings':['2025-01-01'],'side':'sell','strike':1.2", TradeState.Live, -0.05, -1)]
    [InlineData("forward", $"{Year},'strike':1", TradeState.Live, 1.25 * ForeignBond - DomesticBond, ForeignBond)]
    public void A_trade_that_is_still_to_pay_what_is_known_has_an_exact_value(
        string product, string terms, TradeState state, double value, double delta)
    {
        var mark = BlackScholes().Mark(Unit(product, terms));

        Assert.Equal((state, 0, 0, false), (mark.State, mark.StandardError, mark.Gamma, mark.Paid));
        Assert.Equal(value, mark.Value!.Value, 1e-12);
        Assert.Equal(delta, mark.Delta!.Value, 1e-6);
    }

    [Theory]
    [InlineData("forward", $"{Fixed},'strike':1.4,'side':'sell'", TradeState.Expired, 0.09)]
    [InlineData("vanilla", $"{Fixed},{Call}", TradeState.Expired, 0.11)]
    [InlineData("vanilla", $"{Fixed},{Call},'side':'sell','notionalCurrency':'USD'", TradeState.Expired, -0.11 / 1.2)]
    [InlineData("digital", $"{Fixed},'optionType':'put','strike':1.31", TradeState.Expired, 0)]
    [InlineData("digital", $"{Fixed},{Call},'payoutCurrency':'EUR'", TradeState.Expired, 1)]
    [InlineData("noTouch", $"{Year},'upper':1.25", TradeState.Touched, 0)]
    [InlineData("noTouch", $"{Year},'upper':1.4,'touched':true", TradeState.Touched, 0)]
    [InlineData("noTouch", $"{Past},'upper':1.22", TradeState.Expired, 1)]
    [InlineData("noTouch", $"{Fixed},'upper':1.3", TradeState.Touched, 0)]
    [InlineData("noTouch", $"{Fixed},'upper':1.3,'windowEnd':'2024-12-19'", TradeState.Expired, 1)]
    [InlineData("oneTouch", $"{Past},'upper':1.4,'touched':true", TradeState.Touched, 1)]
    [InlineData("oneTouch", $"{Year},'upper':1.4,'touched':true,'payAt':'touch'", TradeState.Touched, 1)]
    [InlineData("oneTouch", $"{Past},'upper':1.4", TradeState.Expired, 0)]
    [InlineData("knockOut", $"{Year},{Call},'lower':1.26", TradeState.KnockedOut, 0)]
    [InlineData("knockOut", $"{Fixed},{Call},'upper':1.4,'rebate':1", TradeState.Expired, 0.11)]
    [InlineData("knockOut", $"{Fixed},{Call},'lower':1.31,'monitoring':'expiry','rebate':1", TradeState.KnockedOut, 1)]
    [InlineData("knockIn", $"{Past},{Call},'upper':1.4", TradeState.Expired, 0)]
    [InlineData("knockIn", $"{Past},{Call},'upper':1.4,'rebate':1,'notionalCurrency':'USD'", TradeState.Expired, 1)]
    [InlineData("knockIn", $"{Fixed},{Call},'upper':1.4,'touched':true", TradeState.Expired, 0.11)]
    [InlineData("knockInKnockOut", $"{Fixed},{Call},'knockInLower':1,'upper':1.4", TradeState.Expired, 0)]
    [InlineData("knockInKnockOut", $"{Fixed},{Call},'knockInUpper':1.3,'upper':1.4", TradeState.Expired, 0.11)]
    [InlineData("knockInKnockOut", $"{Year},{Call},'knockInUpper':1.1,'upper':1.2", TradeState.KnockedOut, 0)]
    [InlineData("digitalKnockOut", $"{Fixed},{Call},'upper':1.4", TradeState.Expired, 1)]
    [InlineData("digitalKnockIn", $"{Fixed},{Call},'upper':1.4", TradeState.Expired, 0)]
    [InlineData("spreadOption", $"{Fixed},{Call}e-2,'initialRate':1,'rateFixing':0.05", TradeState.Expired, 0.248)]
    [InlineData("tarn", $"{Strip},'target':0.15,'lastPayment':'exact'", TradeState.TargetReached, 0.05)]
    [InlineData("tarn", $"{Strip},'target':0.18,'lastPayment':'none'", TradeState.TargetReached, 0)]
    [InlineData("tarn", $"{Strip},'target':0.05,'lastPayment':'full'", TradeState.TargetReached, 0.1)]
    [InlineData("tarn", $"{Strip},'targetCount':2,'lastPayment':'full'", TradeState.TargetReached, 0.08)]
    [InlineData("tarn", $"{Strip},'target':1,'lastPayment':'full','knockOut':1.35", TradeState.KnockedOut, 0)]
    [InlineData("accumulator", Strip, TradeState.Expired, 0.08)]
    [InlineData("averageRate", $"{Rates},{Call}", TradeState.Expired, 0.17 / 3)]
    [InlineData("varianceSwap", $"{Rates},'strike':0.5,'annualisation':12", TradeState.Expired, 600 * Squares - 25)]
    [InlineData("volatilitySwap", $"{Rates},'strike':0.1,'cap':0.25", TradeState.Expired, 15)]
    [InlineData("prdc", $"{Rates},{Note}", TradeState.Expired, 1 + 0.06 * 30 / 365)]
    [InlineData(
        "prdc",
        $"{Rates},{Note},'callDates':['2024-11-01'],'calledOn':'2024-11-01'",
        TradeState.Expired,
        1 + 0.073 * 31 / 365)]
    public void A_trade_that_has_paid_keeps_the_value_of_its_last_day(
        string product, string terms, TradeState state, double value)
    {
        var mark = BlackScholes().Mark(Unit(product, terms));

        Assert.Equal((state, 0, 0, true), (mark.State, mark.StandardError, mark.Delta, mark.Paid));
        Assert.Equal(value, mark.Value!.Value, 1e-12);
    }

    [Theory]
    [InlineData("vanilla", $"{Past},{Call}", "2024-12-20")]
    [InlineData("knockIn", $"{Past},{Call},'upper':1.4,'monitoring':'expiry'", "2024-12-20")]
    [InlineData("noTouch", $"{Past},'upper':1.4,'monitoring':'expiry'", "2024-12-20")]
    [InlineData("accumulator", $"{Months},'side':'buy','strike':1,'pastFixings':{{'2024-10-01':1.2}}", "2024-11-01")]
    [InlineData("varianceSwap", $"{Months},'strike':0.1,'pastFixings':{{'2024-10-01':1.2}}", "2024-11-01")]
    [InlineData("spreadOption", $"{Fixed},'optionType':'call','initialRate':1", "rateFixing")]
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
    public void Until_today_s_cut_spot_stands_in_for_its_rate_and_adds_to_delta()
    {
        var marks = BlackScholes().Marks(
        [
            Unit("accumulator", $"'side':'buy','strike':1.1,'fixings':{Days(0, 30)}"),
            Unit("accumulator", $"'side':'buy','strike':1.1,'fixings':{Days(30)}"),
        ]);

        Assert.Equal(marks[1].Value!.Value + 0.15, marks[0].Value!.Value, 1e-6);
        Assert.Equal(marks[1].Delta!.Value + 1, marks[0].Delta!.Value, 1e-3);
    }

    [Theory]
    [InlineData("knockIn", "'upper':1.4,'touched':true", "vanilla", "'side':'buy'")]
    [InlineData("digitalKnockIn", "'lower':1.3", "digital", "'side':'buy'")]
    [InlineData("knockInKnockOut", "'knockInLower':1.1,'knockedIn':true,'upper':1.4", "knockOut", "'upper':1.4")]
    public void A_knocked_in_option_is_what_it_has_become(string product, string terms, string other, string its)
    {
        var marks = BlackScholes().Marks(
            [Unit(product, $"{Year},{Call},{terms}"), Unit(other, $"{Year},{Call},{its}")]);

        Assert.Equal(TradeState.KnockedIn, marks[0].State);
        Assert.Equal((marks[1].Value, marks[1].Delta), (marks[0].Value, marks[0].Delta));
    }
}

using MathNet.Numerics.Distributions;
using static LsvStream.Quant.Tests.Pricing.BlackScholesFormulas;
using static LsvStream.Quant.Tests.Pricing.PricingModels;

namespace LsvStream.Quant.Tests.Products;

/// <summary>Each kind of barrier against Black–Scholes, by the method of images and the law of a first touch.</summary>
public sealed class BarrierProductTests
{
    private const int Days = 300;
    private const double Strike = 1.24;

    // 0.02% of a fixed payout, and 0.2 pips on an option.
    private const double OnPayout = 2e-4;
    private const double OnOption = 2e-5;

    private static readonly string Expiry = $"'expiry':{Day(Days)}";
    private static readonly string Call = $"{Expiry},'optionType':'call','strike':{Strike}";
    private static readonly double Bond = Math.Exp(-DomesticRate * Days / 365);

    [Fact]
    public void A_one_touch_can_pay_at_the_touch_in_either_currency()
    {
        AssertWorth(AtTouch(1.36), OnPayout, "oneTouch", $"{Expiry},'upper':1.36,'payAt':'touch'");
        AssertWorth(
            AtTouch(1.18) * 1.18 / Spot,
            OnPayout,
            "oneTouch",
            $"{Expiry},'lower':1.18,'payAt':'touch','payoutCurrency':'EUR'");
    }

    [Fact]
    public void A_rebate_is_paid_for_knocking_out_or_for_never_knocking_in()
    {
        var terms = $"{Call},'upper':1.4,'rebate':0.02";
        var knockOut = CallInside(upper: 1.4);
        var noTouch = Surviving(Spot, Days, _ => 1, upper: 1.4);

        AssertWorth(knockOut + 0.02 * (Bond - noTouch), OnOption, "knockOut", terms);
        AssertWorth(knockOut + 0.02 * AtTouch(1.4), OnOption, "knockOut", $"{terms},'payAt':'touch'");
        AssertWorth(Option(Spot, Days, Strike, 1) - knockOut + 0.02 * noTouch, OnOption, "knockIn", terms);
    }

    [Fact]
    public void A_window_watches_only_between_its_dates()
    {
        var closesEarly = Surviving(Spot, 100, spot => Option(spot, 200, Strike, 1), lower: 1.19);
        var opensLate = Surviving(Spot, 100, spot => Surviving(spot, 200, _ => 1, upper: 1.24), to: 1.24);

        AssertWorth(closesEarly, OnOption, "knockOut", $"{Call},'lower':1.19,'windowEnd':{Day(100)}");
        AssertWorth(opensLate, OnPayout, "noTouch", $"{Expiry},'upper':1.24,'windowStart':{Day(100)}");
    }

    [Fact]
    public void A_barrier_seen_at_expiry_cuts_off_the_payoff()
    {
        var terms = $"{Call},'upper':1.35,'lower':1.15,'monitoring':'expiry','rebate':0.01";
        var inside = Surviving(Spot, Days, rate => rate - Strike, from: Strike, to: 1.35);
        var staysInside = Surviving(Spot, Days, _ => 1, from: 1.15, to: 1.35);

        AssertWorth(inside + 0.01 * (Bond - staysInside), OnOption, "knockOut", terms);
        AssertWorth(Option(Spot, Days, Strike, 1) - inside + 0.01 * staysInside, OnOption, "knockIn", terms);
    }

    [Fact]
    public void A_knock_in_knock_out_pays_on_paths_that_touch_one_barrier_and_not_the_other()
    {
        var europeanKnockIn = Surviving(Spot, Days, rate => rate - Strike, lower: 1.15, from: 1.3);

        AssertWorth(
            CallInside(upper: 1.45) - CallInside(1.2, 1.45),
            OnOption,
            "knockInKnockOut",
            $"{Call},'knockInLower':1.2,'upper':1.45");
        AssertWorth(
            CallInside(upper: 1.45) - CallInside(upper: 1.3),
            OnOption,
            "knockInKnockOut",
            $"{Call},'knockInUpper':1.3,'upper':1.45");
        AssertWorth(
            europeanKnockIn,
            OnOption,
            "knockInKnockOut",
            $"{Call},'knockInUpper':1.3,'knockInMonitoring':'expiry','lower':1.15");
    }

    [Fact]
    public void A_digital_can_knock_out_or_in_and_pay_either_currency()
    {
        var foreignKnockOut = Surviving(Spot, Days, rate => rate, lower: 1.17, from: Strike) / Spot;
        var knockIn = Surviving(Spot, Days, _ => 1, from: Strike) - Surviving(Spot, Days, _ => 1, 1.17, from: Strike);

        AssertWorth(foreignKnockOut, OnPayout, "digitalKnockOut", $"{Call},'lower':1.17,'payoutCurrency':'EUR'");
        AssertWorth(knockIn, OnPayout, "digitalKnockIn", $"{Call},'lower':1.17");
    }

    private static void AssertWorth(double expected, double tolerance, string product, string terms) =>
        Assert.Equal(expected, BlackScholes().Mark(Unit(product, terms)).Value!.Value, tolerance);

    private static double CallInside(double? lower = null, double? upper = null) =>
        Surviving(Spot, Days, rate => rate - Strike, lower, upper, from: Strike);

    /// <summary>Rubinstein and Reiner's value of one domestic unit paid at the first touch of a level.</summary>
    private static double AtTouch(double level)
    {
        var deviation = Vol * Math.Sqrt(Days / 365.0);
        var mu = (DomesticRate - ForeignRate) / (Vol * Vol) - 0.5;
        var lambda = Math.Sqrt(mu * mu + 2 * DomesticRate / (Vol * Vol));
        var z = Math.Log(level / Spot) / deviation + lambda * deviation;
        var sign = level < Spot ? 1 : -1;
        return Math.Pow(level / Spot, mu + lambda) * Normal.CDF(0, 1, sign * z)
            + Math.Pow(level / Spot, mu - lambda) * Normal.CDF(0, 1, sign * (z - 2 * lambda * deviation));
    }
}

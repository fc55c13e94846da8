using LsvStream.Domain.Quotes;
using LsvStream.Quant.Markets;

namespace LsvStream.Quant.Tests.Markets;

public class CapTests
{
    [Fact]
    public void The_atm_strike_and_schedule_are_QuantLibs()
    {
        var cap = new Desk().Spot(1).Atms("1M=10").Rates("zero", "EUR", "1Y=2").Caps("USD", "5Y=1")
            .Rates("deposit", "USD", "ON=4.36 3M=4.32 6M=4.25").Rates("swap", "USD", "18M=4.14 5Y=4.05 10Y=4.07")
            .Resolve().Domestic.Caps!.Caps[0];
        Assert.Equal(0.0397070757, cap.Strike, 1e-10);
        Assert.Equal((19, 91 / 365.0, 1827 / 365.0), (cap.Caplets.Length, cap.Caplets[0].Start, cap.Caplets[^1].End));
    }

    [Theory]
    [InlineData("{}", new[] { 3, 5, 3, 19 })]
    [InlineData("""{"currencies":{"EUR":{"capPeriod":"3M"}}}""", new[] { 3, 5, 7, 39 })]
    [InlineData("""{"currencies":{"EUR":{"shortCapPeriod":"6M","capHorizon":"20M"}}}""", new[] { 1, 2, 3 })]
    [InlineData("""{"pairs":{"EURUSD":{"maxExpiry":"15Y"}}}""", new[] { 3, 5, 3, 19, 39 })]
    public void Euro_caps_turn_half_yearly_at_two_years_and_stop_at_the_horizon(string settings, int[] caplets)
    {
        var desk = new Desk(settings: settings).Add(Desk.Flat().Quotes).Atms("1Y=10")
            .Caps("EUR", "1Y=1 18M=1 2Y=1 10Y=1 20Y=1 30Y=1");
        Assert.Equal(caplets, desk.Resolve().Foreign.Caps!.Caps.Select(cap => cap.Caplets.Length));
    }

    [Fact]
    public void The_strike_nearest_the_money_stands()
    {
        var desk = Desk.Flat().Atms("1Y=10");
        desk.Caps("USD", "5Y=1.2", strike: 0.02).Caps("USD", "5Y=1", strike: 0.045).Caps("USD", "5Y=1.1", strike: 0.05);
        Assert.Equal(0.045, Assert.Single(desk.Resolve().Domestic.Caps!.Caps).Strike);
    }

    [Fact]
    public void A_black_vol_at_a_negative_money_is_dropped_and_a_shifted_one_stands()
    {
        var market = Desk.Flat().Rates("zero", "EUR", "30Y=-0.4").Atms("1Y=10")
            .Caps("EUR", "2Y=50", CapVolType.Black).Caps("EUR", "3Y=10", CapVolType.ShiftedBlack, shift: 0.03)
                .Resolve();
        Assert.Equal(0.03, Assert.Single(market.Foreign.Caps!.Caps).Shift);
        Assert.StartsWith("Dropped EUR 2Y cap: a Black vol has no meaning on a negative strike", market.Warning(
            WarningCode.UnusableQuote));
    }

    [Fact]
    public void Caps_without_a_caplet_or_a_curve_are_dropped()
    {
        var market = new Desk().Spot(1.1).Rates("zero", "USD", "1Y=4").Points("1Y=200").Atms("1Y=10")
            .Caps("USD", "3M=1").Caps("EUR", "2Y=1").Resolve();
        Assert.Equal((null, null), (market.Domestic.Caps, market.Foreign.Caps));
        Assert.Equal(2, market.Warnings.Count(warning => warning.Code == WarningCode.UnusableQuote));
    }

    [Fact]
    public void Caps_stand_through_fx_ticks_and_date_rolls_whatever_the_pair()
    {
        var desk = Desk.Flat().Caps("USD", "2Y=1 5Y=1").Atms("1Y=10");
        var resolver = new MarketResolver(desk.Pair, desk.Settings);
        var caps = desk.Resolve(resolver).Domestic.Caps!;
        Assert.Same(caps, desk.After(24).Spot(1.2).Points("1Y=300").Atms("1Y=11").Resolve(resolver).Domestic.Caps);

        var other = Desk.Flat("USDJPY").Add(desk.Quotes).After(48).Atms("2Y=9").Resolve().Foreign.Caps!;
        Assert.Equal(caps.Caps.Select(
            cap => (cap.Strike, cap.Caplets[^1])), other.Caps.Select(cap => (cap.Strike, cap.Caplets[^1])));
        Assert.NotSame(caps, desk.Caps("USD", "2Y=1.1").Resolve(resolver).Domestic.Caps);
    }
}

using LsvStream.Domain.Clocks;
using LsvStream.Domain.Conventions;
using LsvStream.Engine.Tests.Recalibration;
using static LsvStream.Engine.Tests.Clocks.ClockDesk;

namespace LsvStream.Engine.Tests.Clocks;

public class CarryTests
{
    private const double YenPip = 0.01;

    [Fact]
    public void Call_less_put_at_a_broken_date_is_the_forward_of_its_own_delivery()
    {
        // Spot is 7 March, and 13 March delivers on the 17th: ten days of carry for eight of variance.
        var model = Market(Flat(Instant("2025-03-05T12:00Z"), "1W 1M", dollarRate: 0.1)).Calibrate();
        var expiry = new DateOnly(2025, 3, 13);
        var marks = Marks(model, Vanilla(expiry, Spot), Vanilla(expiry, Spot, "put"));
        AssertNear(Notional * Spot * (1 - Math.Exp(-0.1 * 10 / 365)), marks[0].Value - marks[1].Value, 1e-4);
    }

    [Fact]
    public void A_reader_that_ignores_the_clock_agrees_at_quoted_expiries()
    {
        var quotes = Flat(Instant("2025-03-05T12:00Z"), "ON 1W 1M 1Y", dollarRate: 0.1, euroRate: 0.02);
        var model = Market(quotes, """ "dayWeights":{"dates":{"2025-03-19":2.5}} """).Calibrate();
        var calls = model.Fit.Quotes.Select(quote => Vanilla(quote.Expiry, quote.Strike)).ToList();
        Assert.Equal(1, model.SchemaVersion);
        Assert.All(
            Marks(model, calls).Zip(Marks(model with { Clock = null }, calls)),
            both => AssertNear(both.First.Value!.Value, both.Second.Value, 1e-5));
    }

    [Fact]
    public void Parity_holds_on_every_business_day_of_a_real_markets_first_year()
    {
        var quotes = TestMarket.Read(TestFiles.External("markets/USDJPY-2025-02-10.jsonl"));
        var settings = """{"calibration":{"model":"lsv"},"pairs":{"USDJPY":{"maxExpiry":"1Y"}}}""";
        var model = new TestMarket(quotes, settings).Calibrate();
        var clock = TradingClock.Of(model);
        var days = Enumerable.Range(1, 365).Select(clock.Today.AddDays).Where(day => !FxDay.IsWeekend(day)).ToList();
        var calls = Marks(model, days.Select(day => Vanilla(day, model.Spot)));
        var puts = Marks(model, days.Select(day => Vanilla(day, model.Spot, "put")));
        foreach (var (day, call, put) in days.Zip(calls, puts))
        {
            var point = clock.At(day);
            var forward = point.DomesticDiscount * (point.Forward - model.Spot);
            Assert.Equal(forward, (call.Value - put.Value)!.Value / Notional, 0.01 * YenPip);
        }

        // 20 February delivers on the 25th, where the points, straight between 1W and 2W, are −20.6.
        AssertNear(-20.6 * YenPip, clock.At(new(2025, 2, 20)).Forward - model.Spot, 0.01);
    }

    [Theory]
    [InlineData("2025-03-05T15:00Z")]
    [InlineData("2025-03-12T12:00Z")]
    [InlineData("2025-06-04T12:00Z")]
    [InlineData("2025-10-01T12:00Z")]
    public void A_fixed_trade_keeps_the_carry_from_its_spot_date_to_its_own_delivery(string now)
    {
        // The fixing's spot date is 7 March, 182 days before the delivery. Only the carry puts the call in the money.
        const double rate = 0.1, strike = 1.12;
        const string fixing = """ "delivery":"2025-09-05","pastFixings":{"2025-03-05":1.09} """;
        var model = Market(Flat(Instant(now), "1W 1M", dollarRate: rate)).Calibrate();
        var daysLeft = Math.Max(0, new DateOnly(2025, 9, 5).DayNumber - model.SpotDate.DayNumber);
        var owed = Notional * (1.09 * Math.Exp(rate * 182 / 365) - strike);
        var call = $"{Vanilla(new(2025, 3, 5), strike)},{fixing}";

        var marks = Marks(
            model,
            $""" "product":"forward","strike":{strike},"expiry":"2025-03-05",{fixing}""",
            call,
            call.Replace("\"vanilla\"", "\"knockOut\",\"upper\":1.5", StringComparison.Ordinal));

        Assert.All(marks, mark => AssertNear(owed * Math.Exp(-rate * daysLeft / 365), mark.Value, 1e-4));
        Assert.All(marks, mark => Assert.Equal("carryEstimated", Assert.Single(mark.Warnings).Code));
    }

    [Theory]
    [InlineData("2025-04-17T12:00Z")]
    [InlineData("2025-06-04T12:00Z")]
    public void A_fixed_trade_that_names_its_spot_date_over_Easter_has_no_carry(string now)
    {
        const string terms = """ "delivery":"2025-04-22","pastFixings":{"2025-04-16":1.15} """;
        var model = Market(Flat(Instant(now), "1W 1M", dollarRate: 0.1)).Calibrate();

        var mark = Marks(model, $"{Vanilla(new(2025, 4, 16), Spot)},{terms}")[0];

        AssertNear(Notional * (1.15 - Spot), mark.Value, 1e-9);
        Assert.Empty(mark.Warnings);
    }
}

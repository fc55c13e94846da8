using LsvStream.Domain.Clocks;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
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

    [Fact]
    public void A_tick_of_spot_moves_long_calls_by_their_delta_and_gamma()
    {
        var time = Instant("2025-02-10T12:00Z");
        var pair = CurrencyPair.Parse("USDJPY").Value;
        Quote[] quotes =
        [
            new FxSpotQuote(time, pair, 150),
            new ZeroQuote(time, pair.Domestic, TenorOf("10Y"), 0.005),
            new ZeroQuote(time, pair.Foreign, TenorOf("10Y"), 0.045),
            new FxForwardQuote(time, pair, TenorOf("1Y"), -588.2) { Spot = 150 },
            new FxVolQuote(time, pair, TenorOf("1Y"), Pillar.Atm, Vol),
            new FxVolQuote(time, pair, TenorOf("10Y"), Pillar.Atm, Vol),
        ];
        string[] calls =
            [Vanilla(new(2026, 2, 10), 144), Vanilla(new(2030, 2, 8), 120), Vanilla(new(2034, 2, 8), 100)];
        var market = new TestMarket(quotes, """{"calibration":{"model":"lv"}}""");
        var first = market.Calibrate();
        var ticked = market.Change<FxSpotQuote>(_ => new(time.AddSeconds(1), pair, 151)).Calibrate();
        Assert.Equal(StageAction.Reused, TestMarket.Action(ticked, "twoFactor"));
        Assert.Equal(first.Domestic.Curve.Discounts.AsEnumerable(), ticked.Domestic.Curve.Discounts);
        foreach (var (before, after) in Marks(first, calls).Zip(Marks(ticked, calls)))
            AssertNear((before.Delta + before.Gamma / 2)!.Value, after.Value - before.Value, 0.005);
    }
}

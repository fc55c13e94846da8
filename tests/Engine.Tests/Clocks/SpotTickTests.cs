using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.Engine.Tests.Recalibration;
using static LsvStream.Engine.Tests.Clocks.ClockDesk;

namespace LsvStream.Engine.Tests.Clocks;

/// <summary>Ticks of spot through the library, with points that do not name the spot they were quoted at.</summary>
public class SpotTickTests
{
    private static readonly DateTimeOffset Noon = Instant("2025-02-10T12:00Z");
    private static readonly CurrencyPair Pair = CurrencyPair.Parse("USDJPY").Value;
    private static readonly CalibrationOptions LocalVol = new() { Model = ModelKind.Lv };
    private static readonly FxForwardQuote Points = new(Noon, Pair, TenorOf("1Y"), -588.2);
    private static readonly FxSpotQuote Tick = new(Noon.AddSeconds(1), Pair, 151);

    private static readonly Quote[] Quotes =
    [
        new FxSpotQuote(Noon, Pair, 150),
        new ZeroQuote(Noon, Pair.Domestic, TenorOf("10Y"), 0.005),
        new ZeroQuote(Noon, Pair.Foreign, TenorOf("10Y"), 0.045),
        Points,
        new FxVolQuote(Noon, Pair, TenorOf("1Y"), Pillar.Atm, Vol),
        new FxVolQuote(Noon, Pair, TenorOf("10Y"), Pillar.Atm, Vol),
    ];

    private static readonly ModelDocument First = Calibrate(Quotes);

    [Fact]
    public void A_tick_of_spot_moves_long_calls_by_their_delta_and_gamma()
    {
        string[] calls =
            [Vanilla(new(2026, 2, 10), 144), Vanilla(new(2030, 2, 8), 120), Vanilla(new(2034, 2, 8), 100)];

        var ticked = Recalibrate(First, Tick);

        foreach (var (before, after) in Marks(First, calls).Zip(Marks(ticked, calls)))
            AssertNear((before.Delta + before.Gamma / 2)!.Value, after.Value - before.Value, 0.005);
        Assert.Equal(First.Domestic.Curve.Discounts.AsEnumerable(), ticked.Domestic.Curve.Discounts);
    }

    [Fact]
    public void A_running_calibrator_solves_nothing_again_when_spot_ticks_under_tied_points()
    {
        var market = new TestMarket(Quotes, """{"calibration":{"model":"lv"}}""");
        market.Change<FxForwardQuote>(points => points with { Spot = 150 }).Calibrate();

        var ticked = market.Change<FxSpotQuote>(_ => Tick).Calibrate();

        Assert.Equal(StageAction.Reused, TestMarket.Action(ticked, "twoFactor"));
    }

    [Fact]
    public void Points_in_a_history_keep_the_spot_of_their_time() =>
        Assert.Equal(150, SpotOfPoints(Calibrate([.. Quotes, Tick])));

    [Fact]
    public void Points_keep_their_spot_when_a_tick_replaces_it_at_the_same_time() =>
        Assert.Equal(150, SpotOfPoints(Recalibrate(First, Tick with { Time = Noon })));

    [Fact]
    public void Points_that_arrive_twice_keep_their_spot() =>
        Assert.Equal(150, SpotOfPoints(Recalibrate(Recalibrate(First, Tick), Points)));

    [Theory]
    [InlineData(0.5, 150)]
    [InlineData(1, 151)]
    [InlineData(2, 152)]
    public void New_points_take_the_spot_of_their_time(double seconds, double spot)
    {
        var points = Points with { Time = Noon.AddSeconds(seconds), Points = -590 };
        var nextTick = new FxSpotQuote(Noon.AddSeconds(2), Pair, 152);

        Assert.Equal(spot, SpotOfPoints(Recalibrate(First, points, Tick, nextTick)));
    }

    [Fact]
    public void A_touch_keeps_its_spot_too()
    {
        var touch = new FxTouchQuote(Noon, Pair, TenorOf("1Y"), TouchProduct.OneTouch, 0.2) { Upper = 165 };

        var ticked = Recalibrate(Recalibrate(First, touch), Tick);

        Assert.Equal(150, ticked.Provenance!.Quotes.OfType<FxTouchQuote>().Single().Spot);
    }

    private static double SpotOfPoints(ModelDocument model) =>
        model.Provenance!.Quotes.OfType<FxForwardQuote>().Single().Spot ?? model.Spot;

    private static ModelDocument Calibrate(Quote[] quotes) =>
        ModelCalibrator.Calibrate(quotes, LocalVol, previous: null, TestContext.Current.CancellationToken).Value;

    private static ModelDocument Recalibrate(ModelDocument previous, params Quote[] ticks) =>
        ModelCalibrator.Recalibrate(previous, ticks, TestContext.Current.CancellationToken).Value;
}

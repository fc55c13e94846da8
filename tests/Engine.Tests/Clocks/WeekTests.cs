using System.Collections.Immutable;
using LsvStream.Domain.Clocks;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.Engine.Tests.Recalibration;
using LsvStream.Quant.Conventions;
using static LsvStream.Engine.Tests.Clocks.ClockDesk;

namespace LsvStream.Engine.Tests.Clocks;

/// <summary>The week of Monday 10 February 2025, whose FX days close at 22:00 UTC.</summary>
public class WeekTests
{
    private const string Tenors = "ON 1W 2W 1M 3M";

    private static readonly DateTimeOffset Monday = Instant("2025-02-10T12:00Z");

    private static readonly string[] Book =
    [
        Vanilla(new(2025, 2, 20), Spot), Vanilla(new(2025, 4, 8), 1.11), OneTouch(new(2025, 2, 27), 1.12),
    ];

    private static IEnumerable<DateTimeOffset> Closes =>
        Enumerable.Range(0, 5).Select(day => Monday.AddDays(day).AddHours(10));

    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 1)]
    [InlineData(false, 0.1)]
    public void With_exact_time_no_mark_jumps_at_a_close(bool volsAreSentAgain, double weekend)
    {
        var market = Exact(weekend);
        foreach (var close in Closes)
        {
            var before = MarksAt(market, close.AddSeconds(-1), volsAreSentAgain);
            var after = MarksAt(market, close, volsAreSentAgain);
            AssertNoJump(before, after);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0.1)]
    public void With_carry_no_mark_jumps_if_spot_and_vols_are_sent_again_as_the_close_implies(double weekend)
    {
        const double dollarRate = 0.05, euroRate = 0.02;
        var market = Exact(weekend);
        ModelDocument ModelAt(DateTimeOffset time, double spot)
        {
            market.Quotes = [.. Flat(time, Tenors, dollarRate, euroRate).Select(each => PerWeightedDay(each, weekend))];
            return market.Change<FxSpotQuote>(quote => quote with { Rate = spot }).Calibrate();
        }

        foreach (var close in Closes)
        {
            var before = ModelAt(close.AddSeconds(-1), Spot);
            var clock = TradingClock.Of(before);
            var after = ModelAt(close, clock.Forward(clock.NextBusinessDay().SpotDate));
            AssertNoJump(Marks(before, Book[..2]), Marks(after, Book[..2]));
        }
    }

    [Fact]
    public void A_flat_vol_that_is_sent_again_prices_its_new_expiry_whatever_the_weights_implied()
    {
        // Until the close 1W is Monday the 17th, and Tuesday adds one of the 5.2 weighted days of the next week.
        var market = Exact(weekend: 0.1);
        var close = Closes.First();
        var expiry = new DateOnly(2025, 2, 18);
        var days = (Cut.NewYork.On(expiry) - close).TotalDays;
        double? ValueAt(DateTimeOffset time) => Marks(
            market.Change<Quote>(quote => quote with { Time = time }).Calibrate(), Vanilla(expiry, Spot))[0].Value;

        AssertNear(CutTests.Call(Vol * Math.Sqrt((days - 1 + 7 / 5.2) / 365)), ValueAt(close.AddSeconds(-1)), 0.002);
        AssertNear(CutTests.Call(Vol * Math.Sqrt(days / 365)), ValueAt(close), 0.002);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0.1)]
    public void A_days_change_is_its_theta_while_each_weighted_day_keeps_its_variance(double weekend)
    {
        var market = Exact(weekend);
        var week = Enumerable.Range(0, 8).Where(day => day is not (5 or 6)).Select(day =>
        {
            var now = Monday.AddDays(day);
            market.Quotes = [.. Flat(now, Tenors).Select(quote => PerWeightedDay(quote, weekend))];
            return Marks(market.Calibrate(), Book);
        }).ToList();
        foreach (var (today, tomorrow) in week.Zip(week.Skip(1)))
        {
            Assert.All(
                today.Zip(tomorrow),
                both => AssertNear((both.Second.Value - both.First.Value)!.Value, both.First.Theta, 0.02));
        }
    }

    [Theory]
    [InlineData(0, 11.83)]
    [InlineData(0.1, 11.64)]
    [InlineData(1, 10.44)]
    public void A_Friday_option_seen_on_Tuesday_has_no_share_of_the_weekend(double weekend, double volPercent)
    {
        // The overnight vol is the week's variance over five days, in place of seven.
        var quotes = Flat(Instant("2025-03-04T12:00Z"), "ON 1W 2W 1M");
        var model = Market(quotes, $$""" "dayWeights":{"weekend":{{weekend}} } """)
            .Change<FxVolQuote>(vol => vol.Tenor == TenorOf("ON") ? vol with { Vol = Vol * Math.Sqrt(1.4) } : vol)
            .Calibrate();
        var mark = Marks(model, Vanilla(new(2025, 3, 7), Spot))[0];
        AssertNear(CutTests.Call(volPercent / 100 * Math.Sqrt(3 / 365.0)), mark.Value, 0.002);
    }

    /// <summary>A vol becomes the one that gives each weighted hour to its cut the flat vol's variance.</summary>
    private static Quote PerWeightedDay(Quote quote, double weekend)
    {
        if (quote is not FxVolQuote vol)
            return quote;
        var calendar = new FxCalendar(vol.Pair, new LsvSettings().For(vol.Pair));
        var cut = Cut.NewYork.On(calendar.Option(FxDay.ValuationDate(vol.Time), vol.Tenor).Expiry);
        var meanWeight = Enumerable.Range(1, (int)(cut - vol.Time).TotalHours)
            .Average(hour => FxDay.IsWeekend(FxDay.Containing(cut.AddHours(-hour))) ? weekend : 1);
        return vol with { Vol = Vol * Math.Sqrt(meanWeight) };
    }

    private static void AssertNoJump(ImmutableArray<Mark> before, ImmutableArray<Mark> after) =>
        Assert.All(before.Zip(after), both => AssertNear(both.First.Value!.Value, both.Second.Value, 0.002));

    private static TestMarket Exact(double weekend) =>
        Market(Flat(Monday, Tenors), $$""" "volTime":"exact","dayWeights":{"weekend":{{weekend}} } """);

    private static ImmutableArray<Mark> MarksAt(TestMarket market, DateTimeOffset time, bool volsAreSentAgain)
    {
        market.Change<Quote>(quote => volsAreSentAgain || quote is not FxVolQuote ? quote with { Time = time } : quote);
        return Marks(market.Calibrate(), Book);
    }
}

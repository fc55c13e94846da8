using System.Globalization;
using System.Text;
using CsCheck;
using LsvStream.Domain.Clocks;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Models;
using LsvStream.Domain.Settings;
using LsvStream.Quant.Conventions;
using LsvStream.Quant.Markets;
using LsvStream.Quant.Tests.Markets;

namespace LsvStream.Quant.Tests.Clocks;

/// <summary>A desk starts on Monday 10 February 2025 at 16:00 UTC, an hour after the New York cut.</summary>
public class TradingClockTests
{
    private const string Exact = """{"volTime":"exact"}""";

    [Theory]
    [InlineData("{}", 7 / 31.0)]
    [InlineData(Exact, 7 / 24.0)]
    public void Todays_cut_gets_its_share_of_the_first_expiry(string settings, double days)
    {
        var clock = Clock(Desk.Flat(settings: settings).After(16).Atms("ON=10 1W=10"));
        var today = clock.At(Desk.Date("2025-02-11"));
        Assert.Equal(days / 365, today.Time, 1e-15);
        Assert.False(today.HasPassed);
        Assert.Equal(1.1, today.Forward);
        Assert.True(clock.HasPassed(Desk.Date("2025-02-11"), Cut.Tokyo));
    }

    [Fact]
    public void Model_time_is_the_sum_of_its_hours_weights() =>
        Gen.Select(Gen.Int[0, 8760], Gen.Double[0, 1], Gen.Double[0, 2], Gen.Int[1, 600]).Seeded().Sample(
            (start, weekend, holiday, hours) =>
            {
                var eventDay = DateOnly.FromDateTime(new Desk().After(start + 200).Time.UtcDateTime);
                var weights = $$"""{"weekend":{{weekend}},"holiday":{{holiday}},"dates":{"{{eventDay:O}}":4} }""";
                var desk = Desk.Flat(settings: $$"""{"dayWeights":{{weights}} }""");
                var market = desk.After(start).Atms("2M=10").Resolve();
                var calendar = new FxCalendar(desk.Pair, desk.Settings);
                double Weight(DateOnly day) =>
                    day == eventDay ? 4 : FxDay.IsWeekend(day) ? weekend : calendar.AreBothOpen(day) ? 1 : holiday;
                double Sum(int count) =>
                    Enumerable.Range(0, count).Sum(hour => Weight(FxDay.Containing(desk.Time.AddHours(hour))));

                var smile = market.Smiles[0];
                var share = Sum(hours) / Sum((int)(Cut.NewYork.On(smile.Expiry) - desk.Time).TotalHours);
                var time = TradingClock.Of(Model(market)).TimeOf(desk.Time.AddHours(hours));
                Assert.Equal(share * smile.Time, time, 1e-13);
            });

    [Fact]
    public void Quoted_expiries_need_no_correction_and_every_date_has_its_calendars_delivery()
    {
        var desk = Desk.Flat("USDJPY").Points("1W=-8 2W=-20 1M=-35 1Y=-400").Atms("ON=9 1W=10 1M=10 3M=10 1Y=10");
        var market = desk.Resolve();
        var clock = TradingClock.Of(ModelJson.Parse(ModelJson.Serialize(Model(market))).Value);
        foreach (var smile in market.Smiles)
        {
            var point = clock.At(smile.Expiry);
            Assert.Equal(smile.Time, point.Time);
            Assert.Equal(1, point.Forward / smile.Forward, 1e-14);
            Assert.Equal(1, point.SpotScale, 1e-14);
            Assert.Equal(1, point.DiscountScale, 1e-14);
        }
        var calendar = new FxCalendar(desk.Pair, desk.Settings);
        Assert.All(
            Enumerable.Range(-14, 700).Select(market.ValuationDate.AddDays),
            day => Assert.Equal(calendar.Spot(day), clock.Delivery(day)));
        Assert.Equal(Desk.Date("2035-02-13"), clock.Delivery(Desk.Date("2035-02-09")));
    }

    [Fact]
    public void An_own_delivery_moves_the_payment_but_not_the_fixing()
    {
        var point = Clock(Desk.Flat().Atms("1Y=10")).At(Desk.Date("2025-03-06"), delivery: Desk.Date("2025-04-11"));
        Assert.Equal(1.1 * Math.Exp(0.02 * 26 / 365), point.FixingForward, 1e-13);
        Assert.Equal(1.1 * Math.Exp(0.02 * 58 / 365), point.Forward, 1e-13);
        Assert.Equal(Math.Exp(-0.04 * 58 / 365), point.DomesticDiscount, 1e-13);
    }

    [Fact]
    public void A_model_without_a_clock_counts_whole_days_from_its_valuation_date()
    {
        var model = Model(Desk.Flat().Atms("1M=10").Resolve()) with { Clock = null };
        var clock = TradingClock.Of(model);
        var point = clock.At(Desk.Date("2025-02-14"), Cut.Tokyo);
        Assert.Equal(4 / 365.0, point.Time);
        Assert.Equal(model.Forward(4 / 365.0), point.Forward);
        Assert.Equal(1, point.DiscountScale);
        Assert.False(clock.HasPassed(model.ValuationDate));
        Assert.Equal(3 / 365.0, clock.NextBusinessDay().At(Desk.Date("2025-02-14")).Time, 1e-15);
    }

    [Fact]
    public void The_next_business_day_takes_away_the_variance_of_the_hours_between()
    {
        // Friday's overnight quote runs over the weekend, at a vol that is not the month's.
        var market = Desk.Flat(settings: Exact).After(95).Atms("ON=7 1M=10").Resolve();
        var monday = TradingClock.Of(Model(market)).NextBusinessDay();
        var night = market.Smiles[0];
        var month = market.Smiles[1];
        double Variance(double time) =>
            double.Lerp(0.0049 * night.Time, 0.01 * month.Time, (time - night.Time) / (month.Time - night.Time));

        Assert.Equal(DateTimeOffset.Parse("2025-02-17T15:00Z", CultureInfo.InvariantCulture), monday.Now);
        Assert.True(monday.HasPassed(night.Expiry));
        Assert.Equal(0.01 * month.Time - 0.0049 * night.Time, Variance(monday.At(month.Expiry).Time), 1e-15);
        Assert.Equal(1.1, monday.Forward(monday.SpotDate));
    }

    [Fact]
    public void With_exact_time_a_vol_keeps_its_expiry_over_the_close_and_until_its_cut()
    {
        var desk = Desk.Flat(settings: Exact).Atms("ON=12 1W=10").Smiles("1W", "25RR=-1 25BF=0.2");
        var before = desk.Resolve().Smiles.Select(smile => smile.Expiry);
        var after = desk.After(22.9).Spot(1.1).Smiles("1W", "25RR=-1.1").Resolve();
        Assert.Equal(before, after.Smiles.Select(smile => smile.Expiry));
        Assert.Equal(0.1 / 24 / 365, after.Smiles[0].Time, 1e-12);
        Assert.Equal(2, Model(after).SchemaVersion);

        var later = desk.After(0.2).Spot(1.1).Resolve();
        Assert.Equal("Dropped EURUSD ON ATM: the cut has come.", later.Warning(WarningCode.ExpiredQuote));
        Assert.Equal(Desk.Date("2025-02-18"), desk.Atms("1W=10").Resolve().Smiles[0].Expiry);
    }

    [Theory]
    [InlineData("{}", true)]
    [InlineData("""{"dayWeights":{"dates":{"2025-02-20":12}}}""", false)]
    [InlineData("""{"dayWeights":{"dates":{"2025-03-05":12}}}""", true)]
    public void A_hump_is_an_outlier_unless_an_event_explains_it(string settings, bool isOutlier)
    {
        var market = Desk.Flat(settings: settings).Atms("ON=8 1W=7 2W=10.5 1M=8.7 2M=7.9").Resolve();
        Assert.Equal(isOutlier, market.Warnings.Any(warning => warning.Code == WarningCode.Outlier));
    }

    [Theory]
    [InlineData(0, 480, false)] // the next cut, in Tokyo, is 14 hours off
    [InlineData(0, 520, true)]
    [InlineData(22.5, 10, false)] // half an hour before New York's
    [InlineData(22.5, 20, true)]
    public void Time_alone_matters_sooner_as_a_cut_nears(double hours, int seconds, bool matters)
    {
        var desk = Desk.Flat().After(hours).Atms("1M=10");
        var published = desk.Resolve().Clock;
        Assert.False(ClockDrift.Matters(published, desk.After(1 / 3600.0).Spot(1.1).Resolve().Clock));
        var latest = desk.After((seconds - 1) / 3600.0).Spot(1.1).Resolve().Clock;
        Assert.Equal(matters, ClockDrift.Matters(published, latest));
    }

    [Theory]
    [InlineData("""{"cut":"London"}""", "pairs.EURUSD.cut must be \"NY\", \"TOK\", or a time")]
    [InlineData("""{"volTime":"hours"}""", "one of days, exact")]
    [InlineData("""{"dayWeights":{"weekend":-1}}""", "dayWeights.weekend is -1, but must be from 0 to 1000")]
    [InlineData("""{"dayWeights":{"weekend":-0.3}}""", "dayWeights.weekend is -0.3")]
    [InlineData("""{"dayWeights":{"dates":{"19/03/2025":2}}}""", "dates must be one weight for each date")]
    [InlineData("""{"dayWeights":{"dates":{"2025-03-19":-2}}}""", "has -2 for 2025-03-19")]
    public void A_bad_clock_setting_is_refused_by_name(string settings, string cause) => Assert.Contains(
        cause,
        SettingsJson.Parse(Encoding.UTF8.GetBytes($$$"""{"pairs":{"EURUSD":{{{settings}}} }}""")).Failure!.Message,
        StringComparison.Ordinal);

    [Fact]
    public void A_damaged_clock_is_refused()
    {
        var model = Model(Desk.Flat().Atms("1W=10 1M=10").Resolve());
        var clock = model.Clock!;
        ModelClock[] damaged =
        [
            clock with { Knots = [.. clock.Knots.Reverse()] },
            clock with { WeekendWeight = -1 },
            clock with { Days = [new(model.SpotDate, 2), new(model.SpotDate, 3)] },
            clock with { Deliveries = clock.Deliveries with { Lags = "2?4" } },
            clock with { Foreign = new([], []) },
        ];
        Assert.All(damaged, each => Assert.Contains(
            "clock",
            ModelJson.Parse(ModelJson.Serialize(model with { Clock = each })).Failure!.Message,
            StringComparison.Ordinal));
    }

    private static TradingClock Clock(Desk desk) => TradingClock.Of(Model(desk.Resolve()));

    /// <summary>All of a model that its clock reads.</summary>
    private static ModelDocument Model(ResolvedMarket market) => new()
    {
        AsOf = market.AsOf,
        ValuationDate = market.ValuationDate,
        SpotDate = market.SpotDate,
        Clock = market.Clock,
        Spot = market.Spot,
        Domestic = new(market.Domestic.Curve),
        Foreign = new(market.Foreign.Curve),
        Variance = HestonParameters.Constant,
        Leverage = new(LeverageInterpolation.CubicSpline, [new(0, [market.Spot], [0.1])]),
        Fit = new()
        {
            Quotes =
            [
                .. market.Smiles.Select(smile =>
                    new FittedQuote($"{smile.Tenor}", "ATM", smile.Time, smile.Forward, smile.Points[0].Vol)),
            ],
        },
    };
}

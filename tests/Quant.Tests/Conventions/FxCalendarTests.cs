using CsCheck;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Primitives;
using LsvStream.Quant.Conventions;
using LsvStream.Quant.Tests.Markets;

namespace LsvStream.Quant.Tests.Conventions;

public class FxCalendarTests
{
    [Theory]
    [InlineData("EURUSD", "2017-07-03", "2017-07-05")] // a US holiday on the first day does not delay spot
    [InlineData("EURUSD", "2016-04-27", "2016-04-29")]
    [InlineData("EURUSD", "2021-12-29", "2021-12-31")] // the Federal Reserve is open when New Year is a Saturday
    [InlineData("EURUSD", "2017-06-30", "2017-07-05")] // nothing settles on a US holiday
    [InlineData("EURGBP", "2017-06-30", "2017-07-05")] // not even a cross
    [InlineData("USDMXN", "2017-07-03", "2017-07-06")] // the peso waits for both days
    [InlineData("EURUSD", "2025-04-17", "2025-04-23")] // Easter
    [InlineData("USDJPY", "2025-02-10", "2025-02-13")] // National Foundation Day
    [InlineData("USDCAD", "2025-02-10", "2025-02-11")]
    [InlineData("USDCAD", "2025-07-03", "2025-07-07")]
    [InlineData("USDCAD", "2025-04-17", "2025-04-21")] // Canada settles on Easter Monday
    [InlineData("USDILS", "2025-02-12", "2025-02-14")] // the shekel settles on Fridays
    [InlineData("GBPJPY", "2025-08-22", "2025-08-27")]
    public void Spot_follows_the_settlement_rules(string pair, string trade, string spot) =>
        Assert.Equal(Desk.Date(spot), Calendar(pair).Spot(Desk.Date(trade)));

    [Theory]
    [InlineData("2016-04-27", "2M", "2016-06-28", "2016-06-30")] // end of month to end of month
    [InlineData("2016-03-18", "1Y", "2017-03-20", "2017-03-22")]
    [InlineData("2025-01-28", "1M", "2025-02-26", "2025-02-28")] // there is no 30 February
    [InlineData("2025-07-28", "1M", "2025-08-27", "2025-08-29")] // rolling forward would change the month
    [InlineData("2025-02-10", "2M", "2025-04-10", "2025-04-14")] // the 12th is a Saturday
    [InlineData("2025-01-21", "3M", "2025-04-17", "2025-04-23")] // the expiry steps back over Easter
    [InlineData("2025-02-14", "ON", "2025-02-17", "2025-02-19")] // an option can expire on one centre's holiday
    [InlineData("2025-02-13", "TN", "2025-02-17", "2025-02-19")]
    [InlineData("2024-12-31", "ON", "2025-01-02", "2025-01-06")]
    [InlineData("2024-12-18", "1W", "2024-12-26", "2024-12-30")]
    [InlineData("2025-02-10", "3W", "2025-03-03", "2025-03-05")]
    public void Eurusd_options_expire_and_deliver(string trade, string tenor, string expiry, string delivery) =>
        Assert.Equal(
            new OptionDates(Desk.Date(expiry), Desk.Date(delivery)),
            Calendar("EURUSD").Option(Desk.Date(trade), Tenor.Parse(tenor).Value));

    [Theory]
    [InlineData("""{"pairs":{"EURGBP":{"spotLag":0}}}""", "2025-02-13")]
    [InlineData("""{"pairs":{"EURGBP":{"dollarHolidays":"ignored"}}}""", "2025-02-17")]
    [InlineData("""{"currencies":{"USD":{"businessDays":["2025-02-17"]}}}""", "2025-02-17")]
    [InlineData("""{"currencies":{"USD":{"holidays":["2025-02-18"]}}}""", "2025-02-19")]
    [InlineData("""{"currencies":{"GBP":{"holidays":["2025-02-14","2025-02-17"]}}}""", "2025-02-19")]
    [InlineData("{}", "2025-02-18")]
    public void Settings_move_spot(string settings, string spot) =>
        Assert.Equal(Desk.Date(spot), Calendar("EURGBP", settings).Spot(Desk.Date("2025-02-13")));

    [Fact]
    public void Every_option_expires_on_a_weekday_after_the_trade_and_in_time_for_delivery()
    {
        const string Codes =
            "EUR JPY GBP CHF CAD AUD NZD SEK NOK ARS BRL CLP CNH CNY COP CZK DKK HUF IDR ILS INR ISK KRW MXN "
            + "PLN RON RUB SGD THB TRY TWD ZAR XAU";
        var calendars = Gen.OneOf([.. Codes.Split(' ').Select(code => Calendar("USD" + code)), Calendar("EURJPY")]);
        var tenors = Gen.OneOf([.. "ON 3D 1W 6W 1M 7M 2Y 30Y 100Y".Split(' ').Select(text => Tenor.Parse(text).Value)]);
        Gen.Select(calendars, Gen.Int[0, 47_000], tenors).Seeded().Sample(
            (calendar, day, tenor) =>
            {
                var trade = Desk.Date("1970-01-01").AddDays(day);
                var (expiry, delivery) = calendar.Option(trade, tenor);
                return expiry > trade && !FxDay.IsWeekend(expiry) && calendar.Spot(expiry) <= delivery
                    && delivery.DayNumber - expiry.DayNumber < 20;
            }, iter: 20_000);
    }

    private static FxCalendar Calendar(string pair, string settings = "{}")
    {
        var desk = new Desk(pair, settings);
        return new(desk.Pair, desk.Settings);
    }
}

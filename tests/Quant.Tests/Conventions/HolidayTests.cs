using LsvStream.Domain.Conventions;
using LsvStream.Domain.Primitives;
using LsvStream.Quant.Conventions;
using LsvStream.Quant.Conventions.Holidays;
using LsvStream.Quant.Markets;
using LsvStream.Quant.Tests.Markets;

namespace LsvStream.Quant.Tests.Conventions;

public class HolidayTests
{
    [Theory]
    [InlineData("USD", 2027, "01-01 01-18 02-15 05-31 07-05 09-06 10-11 11-11 11-25")]
    [InlineData("EUR", 2027, "01-01 03-26 03-29")]
    [InlineData("SEK", 2026, "01-01 01-06 04-03 04-06 05-01 05-14 06-19 12-24 12-25 12-31")]
    [InlineData("DKK", 2026, "01-01 04-02 04-03 04-06 05-14 05-15 05-25 06-05 12-24 12-25 12-31")]
    [InlineData("SGD", 2025, "01-01 01-29 01-30 03-31 04-18 05-01 05-12 10-20 12-25")]
    [InlineData("SGD", 2026, "01-01 02-17 02-18 04-03 05-01 05-27 06-01 08-10 11-09 12-25")]
    [InlineData("HKD", 2026, "01-01 02-17 02-18 02-19 04-03 04-06 04-07 05-01 05-25 06-19 07-01 10-01 10-19 12-25")]
    [InlineData("TRY", 2026, "01-01 03-20 04-23 05-01 05-19 05-27 05-28 05-29 07-15 10-29")]
    [InlineData(
        "CNY", 2025,
        "01-01 01-28 01-29 01-30 01-31 02-03 02-04 04-04 05-01 05-02 05-05 06-02 10-01 10-02 10-03 10-06 10-07 10-08")]
    [InlineData(
        "KRW", 2025,
        "01-01 01-27 01-28 01-29 01-30 03-03 05-01 05-05 05-06 06-03 06-06 08-15 10-03 10-06 10-07 10-08 10-09 12-25")]
    [InlineData(
        "TWD", 2026,
        "01-01 02-16 02-17 02-18 02-19 02-20 02-27 04-03 04-06 05-01 06-19 09-25 09-28 10-09 10-26 12-25")]
    public void A_year_closes_on_its_published_weekdays_and_no_others(string currency, int year, string published)
    {
        var calendar = Calendar(currency);
        var days = Enumerable.Range(0, 365).Select(new DateOnly(year, 1, 1).AddDays);
        var closed = days.Where(day => !FxDay.IsWeekend(day) && !calendar.IsBusinessDay(day));
        Assert.Equal(published, string.Join(' ', closed.Select(day => $"{day:MM-dd}")));
    }

    [Theory]
    [InlineData("USD", "2032-06-18", true)] // Juneteenth is a Saturday
    [InlineData("USD", "2033-06-20", false)] // and here a Sunday
    [InlineData("KRW", "2028-01-25", true)] // Seoul's new year is a day after Beijing's
    [InlineData("KRW", "2028-01-28", false)]
    [InlineData("HKD", "2033-09-09", false)] // the year's leap month is its eleventh, not its seventh
    [InlineData("COP", "2030-11-11", false)]
    [InlineData("COP", "2030-11-18", true)]
    [InlineData("RON", "2027-04-30", false)] // Orthodox Good Friday
    [InlineData("PLN", "2024-12-24", true)]
    [InlineData("PLN", "2025-12-24", false)]
    [InlineData("BRL", "2026-11-20", false)]
    [InlineData("ARS", "2026-11-23", false)] // moved from the Friday
    [InlineData("ILS", "2026-05-22", false)] // Shavuot on a Friday
    [InlineData("IDR", "2026-02-17", false)]
    [InlineData("INR", "2026-10-20", false)]
    [InlineData("THB", "2026-03-03", false)]
    public void Single_days_follow_the_law(string currency, string date, bool isOpen) =>
        Assert.Equal(isOpen, Calendar(currency).IsBusinessDay(Desk.Date(date)));

    [Fact]
    public void Easter_is_the_librarys_in_every_year()
    {
        var target = Calendar("EUR");
        Assert.All(Enumerable.Range(2000, 100), year =>
        {
            Assert.Equal(DayOfWeek.Sunday, MovableDays.Easter(year).DayOfWeek);
            Assert.False(target.IsBusinessDay(MovableDays.GoodFriday(year)));
        });
    }

    [Fact]
    public void Years_outside_the_lunar_tables_still_have_business_days()
    {
        foreach (var code in "CNY HKD IDR ILS INR KRW SGD THB TRY TWD ARS".Split(' '))
        {
            foreach (var midsummer in Enumerable.Range(1990, 150).Select(year => new DateOnly(year, 6, 21)))
                Assert.InRange(Calendar(code).Following(midsummer), midsummer, midsummer.AddDays(10));
        }
    }

    [Fact]
    public void Dates_past_what_a_calendar_knows_are_warned_of_until_the_user_lists_them()
    {
        static ResolvedMarket Market(string pair, string tenor, string settings = "{}") =>
            new Desk(pair, settings).Spot(7.3).Rates("zero", pair[..3], "30Y=4").Rates("zero", pair[3..], "30Y=2")
                .Atms($"{tenor}=5").Resolve();

        var warning = Assert.Single(Market("USDCNY", "2Y").Warnings);
        Assert.Equal(WarningCode.CalendarEnds, warning.Code);
        Assert.Equal(Desk.Date("2026-12-31"), warning.BearsOn!.After);
        Assert.Empty(Market("USDCNY", "1Y").Warnings);
        Assert.Empty(Market("USDCNY", "2Y", """{"currencies":{"CNY":{"holidays":["2027-02-10"]}}}""").Warnings);
        Assert.Empty(Market("USDJPY", "10Y").Warnings);
    }

    private static BusinessCalendar Calendar(string code) => BusinessCalendar.Of(Currency.Parse(code).Value);
}

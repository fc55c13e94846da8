using System.Globalization;
using System.Text.Json;
using LsvStream.Domain.Conventions;
using NodaTime;

namespace LsvStream.Domain.Tests.Conventions;

public class CutTests
{
    [Theory]
    [InlineData("NY", "2025-02-11", "2025-02-11T15:00Z")]
    [InlineData("ny", "2025-07-15", "2025-07-15T14:00Z")]
    [InlineData("TOK", "2025-07-15", "2025-07-15T06:00Z")]
    [InlineData("16:00 Europe/London", "2025-03-20", "2025-03-20T16:00Z")] // New York has changed, but London has not
    [InlineData("16:00 europe/london", "2025-04-01", "2025-04-01T15:00Z")]
    [InlineData("9:55 Asia/Tokyo", "2025-04-01", "2025-04-01T00:55Z")]
    [InlineData("08:00 Pacific/Auckland", "2025-02-11", "2025-02-10T19:00Z")]
    [InlineData("02:30 America/New_York", "2025-03-09", "2025-03-09T07:30Z")] // skipped by the clocks
    public void A_cut_falls_at_its_local_time(string cut, string date, string instant) => Assert.Equal(
        DateTimeOffset.Parse(instant, CultureInfo.InvariantCulture),
        Cut.Parse(cut).Value.On(DateOnly.Parse(date, CultureInfo.InvariantCulture)));

    [Fact]
    public void New_York_and_Tokyo_follow_the_time_zone_database()
    {
        static DateTimeOffset InDatabase(DateOnly date, int hour, string zone) =>
            LocalDate.FromDateOnly(date).At(new(hour, 0)).InZoneStrictly(DateTimeZoneProviders.Tzdb[zone])
                .ToDateTimeOffset();

        for (var date = new DateOnly(2000, 1, 1); date.Year < 2060; date = date.AddDays(1))
        {
            Assert.Equal(InDatabase(date, 10, "America/New_York"), Cut.NewYork.On(date));
            Assert.Equal(InDatabase(date, 17, "America/New_York"), FxDay.Close(date));
            Assert.Equal(InDatabase(date, 15, "Asia/Tokyo"), Cut.Tokyo.On(date));
        }
    }

    [Theory]
    [InlineData("\"10:00 America/New_York\"", "NY")]
    [InlineData("\"15:00 Asia/Tokyo\"", "TOK")]
    [InlineData("""{"time":"9:15","zone":"Asia/Shanghai"}""", "09:15 Asia/Shanghai")]
    public void A_cut_has_one_spelling(string json, string written) =>
        Assert.Equal($"\"{written}\"", JsonSerializer.Serialize(JsonSerializer.Deserialize<Cut>(json)));

    [Theory]
    [InlineData("London", "is not a cut")]
    [InlineData("25:00 Europe/London", "is not a cut")]
    [InlineData(null, "is not a cut")]
    [InlineData("16:00 Europe/Londres", "'Europe/Londres' is not a time zone")]
    public void A_bad_cut_is_refused_with_its_cause(string? text, string cause) =>
        Assert.Contains(cause, Cut.Parse(text).Failure!.Message, StringComparison.Ordinal);
}

using System.Globalization;
using LsvStream.Domain.Conventions;

namespace LsvStream.Domain.Tests.Conventions;

public class FxDayTests
{
    [Theory]
    [InlineData("2025-02-10T21:59:59Z", "2025-02-10")]
    [InlineData("2025-02-10T22:00:00Z", "2025-02-11")]
    [InlineData("2025-07-08T20:59:59Z", "2025-07-08")]
    [InlineData("2025-07-08T21:00:00Z", "2025-07-09")]
    [InlineData("2025-07-09T06:30:00+09:00", "2025-07-09")]
    [InlineData("2025-07-08T23:30:00-07:00", "2025-07-09")]
    [InlineData("2025-03-12T21:30:00Z", "2025-03-13")] // New York is on summer time weeks before Europe
    [InlineData("2006-03-15T21:30:00Z", "2006-03-15")] // but was not before 2007
    [InlineData("2025-02-14T22:00:00Z", "2025-02-17")]
    [InlineData("2025-02-15T12:00:00Z", "2025-02-17")]
    [InlineData("2025-02-16T23:00:00Z", "2025-02-17")]
    [InlineData("9999-12-31T23:59:59Z", "9999-12-31")]
    public void The_day_ends_at_five_in_New_York(string time, string expected) =>
        Assert.Equal(expected, $"{FxDay.ValuationDate(DateTimeOffset.Parse(time, CultureInfo.InvariantCulture)):O}");
}

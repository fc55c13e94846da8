using LsvStream.Domain.Conventions;

namespace LsvStream.Domain.Clocks;

/// <summary>A pair's spot date for each day, so that a reader needs no calendars.</summary>
/// <param name="From">The date of the first of <paramref name="Lags"/>.</param>
/// <param name="Lags">One base-36 digit a calendar day: the days from it to its delivery.</param>
/// <param name="SpotLag">Outside the table, delivery is this many weekdays later.</param>
public sealed record DeliveryTable(DateOnly From, string Lags, int SpotLag)
{
    internal const string Digits = "0123456789abcdefghijklmnopqrstuvwxyz";

    /// <summary>The day on which an option that expires on a date delivers.</summary>
    public DateOnly Of(DateOnly expiry)
    {
        var index = expiry.DayNumber - From.DayNumber;
        if (index >= 0 && index < Lags.Length)
            return expiry.AddDays(Digits.IndexOf(Lags[index], StringComparison.Ordinal));
        var delivery = expiry;
        for (var day = 0; day < SpotLag || FxDay.IsWeekend(delivery); day++)
            delivery = FxDay.NextWeekday(delivery);
        return delivery;
    }
}

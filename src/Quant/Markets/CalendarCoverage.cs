using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using LsvStream.Quant.Conventions.Holidays;

namespace LsvStream.Quant.Markets;

/// <summary>Says when the dates that a model gives lie past what a currency's calendar knows.</summary>
internal static class CalendarCoverage
{
    /// <summary>A year for which the user lists a holiday is taken to be known.</summary>
    public static void Flag(
        Currency currency, CurrencySettings settings, DateOnly lastDelivery, MarketWarnings warnings)
    {
        var builtIn = HolidayTable.Of(currency)?.KnownThrough;
        int? listed = settings.Holidays?.Dates is [.., var last] ? last.Year : null;
        if (new[] { builtIn, listed }.Max() is not { } known || lastDelivery.Year <= known)
            return;
        var message = $"The {currency} calendar is not complete after {known}, so dates up to {lastDelivery:O} may be "
            + $"a day or more out. Add the announced ones to currencies.{currency}.holidays.";
        var unknown = new DateSpan(After: new DateOnly(known, 12, 31));
        warnings.Add(new ModelWarning(WarningCode.CalendarEnds, message) { BearsOn = unknown });
    }
}

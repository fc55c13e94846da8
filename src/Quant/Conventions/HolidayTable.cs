using System.Collections.Concurrent;
using LsvStream.Domain.Primitives;
using Calendar = QLNet.Calendar;

namespace LsvStream.Quant.Conventions;

/// <summary>A currency's built-in holidays. QLNet is asked about each day once, and the answer is kept for the process.</summary>
internal sealed class HolidayTable
{
    private const byte Unknown = 0, Open = 1, Closed = 2;

    private static readonly int FirstDay = new DateOnly(1950, 1, 1).DayNumber;
    private static readonly int LastDay = new DateOnly(2199, 12, 31).DayNumber;
    private static readonly ConcurrentDictionary<string, HolidayTable> Tables = new();

    // QLNet's calendars share singletons and promise nothing about threads.
    private static readonly Lock Library = new();

    private readonly byte[] days = new byte[LastDay - FirstDay + 1];
    private readonly Calendar calendar;

    private HolidayTable(Calendar calendar) => this.calendar = calendar;

    /// <summary>Null for a currency that has no built-in calendar.</summary>
    public static HolidayTable? Of(Currency currency)
    {
        if (Tables.TryGetValue(currency.Code, out var table))
            return table;
        lock (Library)
            return CalendarOf(currency.Code) is { } calendar ? Tables.GetOrAdd(currency.Code, new HolidayTable(calendar)) : null;
    }

    public bool IsHoliday(DateOnly date)
    {
        if (date.DayNumber < FirstDay || date.DayNumber > LastDay)
            return false;
        ref var day = ref days[date.DayNumber - FirstDay];
        if (day == Unknown)
            day = AskLibrary(date) ? Closed : Open;
        return day == Closed;
    }

    private bool AskLibrary(DateOnly date)
    {
        // QLNet closes Canada on Easter Monday, when its banks settle. No other holiday of theirs is on such a Monday.
        if (calendar is QLNet.Canada && date is { DayOfWeek: DayOfWeek.Monday, Month: 3 or 4 })
            return false;
        lock (Library)
            return !calendar.isWeekend(date.DayOfWeek) && calendar.isHoliday(new QLNet.Date(date.Day, date.Month, date.Year));
    }

    private static Calendar? CalendarOf(string code) => code switch
    {
        "USD" => new QLNet.UnitedStates(QLNet.UnitedStates.Market.FederalReserve),
        "EUR" => new QLNet.TARGET(),
        "JPY" => new QLNet.Japan(),
        "GBP" => new QLNet.UnitedKingdom(),
        "CHF" => new QLNet.Switzerland(),
        "CAD" => new QLNet.Canada(),
        "AUD" => new QLNet.Australia(),
        "NZD" => new QLNet.NewZealand(),
        "SEK" => new QLNet.Sweden(),
        "NOK" => new QLNet.Norway(),
        _ => OutsideG10(code),
    };

    private static Calendar? OutsideG10(string code) => code switch
    {
        "ARS" => new QLNet.Argentina(),
        "BRL" => new QLNet.Brazil(),
        "CLP" => new QLNet.Chile(),
        "CNH" or "HKD" => new QLNet.HongKong(),
        "CNY" => new QLNet.China(),
        "COP" => new QLNet.Colombia(),
        "CZK" => new QLNet.CzechRepublic(),
        "DKK" => new QLNet.Denmark(),
        "HUF" => new QLNet.Hungary(),
        "IDR" => new QLNet.Indonesia(),
        "ILS" => new QLNet.Israel(),
        "INR" => new QLNet.India(),
        "ISK" => new QLNet.Iceland(),
        "KRW" => new QLNet.SouthKorea(QLNet.SouthKorea.Market.Settlement),
        "MXN" => new QLNet.Mexico(),
        "PLN" => new QLNet.Poland(),
        "RON" => new QLNet.Romania(),
        "RUB" => new QLNet.Russia(),
        "SGD" => new QLNet.Singapore(),
        "THB" => new QLNet.Thailand(),
        "TRY" => new QLNet.Turkey(),
        "TWD" => new QLNet.Taiwan(),
        "ZAR" => new QLNet.SouthAfrica(),
        _ => null,
    };
}

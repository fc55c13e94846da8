namespace LsvStream.Quant.Conventions.Holidays;

/// <summary>Where a currency's holidays come from.</summary>
/// <param name="Library">QLNet's calendar, for each day that the rules leave alone.</param>
/// <param name="Rules">Corrects the library's year, or replaces it.</param>
/// <param name="KnownThrough">The last year with no regular holiday missing or estimated.</param>
internal sealed record BuiltInCalendar(
    QLNet.Calendar Library, Action<HolidayYear>? Rules = null, int KnownThrough = BuiltInCalendar.ByLaw)
{
    /// <summary>Standing law gives every date, and the formulas for Easter and the equinoxes hold this long.</summary>
    private const int ByLaw = 2099;

    /// <summary>Each year has days by decree, and none that is checked here has them all.</summary>
    private const int NoRecentYear = HolidayYear.FirstReplaced - 1;

    /// <summary>The last year whose announced dates are in the rules.</summary>
    private const int Announced = 2026;

    public static BuiltInCalendar? Of(string code) => code switch
    {
        "USD" => new(new QLNet.UnitedStates(QLNet.UnitedStates.Market.FederalReserve), Corrections.UnitedStates),
        "EUR" => new(new QLNet.TARGET()),
        "JPY" => new(new QLNet.Japan()),
        "GBP" => new(new QLNet.UnitedKingdom()),
        "CHF" => new(new QLNet.Switzerland()),
        "CAD" => new(new QLNet.Canada(), Corrections.Canada),
        "AUD" => new(new QLNet.Australia(), Corrections.Australia),

        // Matariki's dates are listed in its Act up to this year.
        "NZD" => new(new QLNet.NewZealand(), KnownThrough: 2052),
        "SEK" => new(new QLNet.Sweden(), Corrections.Sweden),
        "NOK" => new(new QLNet.Norway()),
        _ => OutsideG10(code),
    };

    /// <summary>Apart, so that a G10 pair does not load these types.</summary>
    private static BuiltInCalendar? OutsideG10(string code) => code switch
    {
        "ARS" => new(new QLNet.Argentina(), Corrections.Argentina, NoRecentYear),
        "BRL" => new(new QLNet.Brazil(), Corrections.Brazil),
        "CLP" => new(new QLNet.Chile(), Corrections.Chile),
        "CNH" or "HKD" => new(new QLNet.HongKong(), EastAsia.HongKong, HolidayYear.LastReplaced),
        "CNY" => new(new QLNet.China(), EastAsia.China, Announced),
        "COP" => new(new QLNet.Colombia(), Corrections.Colombia),
        "CZK" => new(new QLNet.CzechRepublic()),
        "DKK" => new(new QLNet.Denmark(), Corrections.Denmark),
        "HUF" => new(new QLNet.Hungary()),
        "IDR" => new(new QLNet.Indonesia(), SouthAndWestAsia.Indonesia, NoRecentYear),
        "ILS" => new(new QLNet.Israel(), SouthAndWestAsia.Israel, HolidayYear.LastReplaced),
        "INR" => new(new QLNet.India(), SouthAndWestAsia.India, NoRecentYear),
        "ISK" => new(new QLNet.Iceland()),
        "KRW" => new(
            new QLNet.SouthKorea(QLNet.SouthKorea.Market.Settlement), EastAsia.SouthKorea, HolidayYear.LastReplaced),
        "MXN" => new(new QLNet.Mexico()),
        "PLN" => new(new QLNet.Poland(), Corrections.Poland),
        "RON" => new(new QLNet.Romania(), Corrections.Romania),
        "RUB" => new(new QLNet.Russia(), Corrections.Russia, NoRecentYear),
        "SGD" => new(new QLNet.Singapore(), SouthAndWestAsia.Singapore, Announced),
        "THB" => new(new QLNet.Thailand(), SouthAndWestAsia.Thailand, Announced),
        "TRY" => new(new QLNet.Turkey(), SouthAndWestAsia.Turkey, HolidayYear.LastReplaced),
        "TWD" => new(new QLNet.Taiwan(), EastAsia.Taiwan, HolidayYear.LastReplaced),
        "ZAR" => new(new QLNet.SouthAfrica()),
        _ => null,
    };
}

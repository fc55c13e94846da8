using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using static LsvStream.Domain.Conventions.DayCount;

namespace LsvStream.Domain.Conventions;

/// <summary>How one currency's rates and caps are quoted.</summary>
/// <param name="SpotLag">Business days from the valuation date to the start of a deposit or swap.</param>
/// <param name="DepositDayCount">The day count of deposits.</param>
/// <param name="SwapMonths">The period of a swap's fixed leg.</param>
/// <param name="SwapDayCount">The day count of a swap's fixed leg.</param>
/// <param name="CapMonths">The period of a cap of two years or more.</param>
/// <param name="ShortCapMonths">The period of a shorter cap.</param>
internal sealed record CurrencyConventions(
    int SpotLag, DayCount DepositDayCount, int SwapMonths, DayCount SwapDayCount, int CapMonths = 3,
    int ShortCapMonths = 3)
{
    // Rates are often sent once a day, so this allows a day and half the next.
    private const double DefaultStaleAfterHours = 36;

    public DayCount CapDayCount { get; private init; }

    public double StaleAfterHours { get; private init; }

    /// <summary>The built-in conventions with the user's overrides on top.</summary>
    public static CurrencyConventions Of(Currency currency, CurrencySettings settings)
    {
        var usual = BuiltIn(currency);
        return new(
            settings.SpotLag ?? usual.SpotLag,
            settings.DepositDayCount ?? usual.DepositDayCount,
            settings.SwapPeriod?.Count ?? usual.SwapMonths,
            settings.SwapDayCount ?? usual.SwapDayCount,
            settings.CapPeriod?.Count ?? usual.CapMonths,
            (settings.ShortCapPeriod ?? settings.CapPeriod)?.Count ?? usual.ShortCapMonths)
        {
            CapDayCount = settings.CapDayCount ?? usual.DepositDayCount,
            StaleAfterHours = settings.StaleAfterHours ?? DefaultStaleAfterHours,
        };
    }

    // Where overnight-index swaps have replaced term-rate ones, the swap conventions are theirs.
    private static CurrencyConventions BuiltIn(Currency currency) => currency.Code switch
    {
        "EUR" => new(2, Act360, 12, Act360, CapMonths: 6),
        "GBP" => new(0, Act365, 12, Act365),
        "JPY" or "ILS" or "PLN" => new(2, Act365, 12, Act365),
        "CAD" or "AUD" or "INR" => new(1, Act365, 6, Act365),
        "NZD" or "SGD" => new(2, Act365, 6, Act365),
        "SEK" => new(2, Act360, 12, Thirty360),
        "NOK" or "DKK" => new(2, Act360, 12, Thirty360, CapMonths: 6),
        "HUF" => new(2, Act360, 12, Act365),
        "TRY" => new(1, Act360, 12, Act360),
        "RUB" => new(1, Act365, 12, Act365),
        "MXN" => new(1, Act360, 1, Act360),
        "ZAR" or "HKD" => new(0, Act365, 3, Act365),
        "KRW" => new(1, Act365, 3, Act365),
        "THB" or "TWD" => new(2, Act365, 3, Act365),
        "CNY" or "CNH" => new(2, Act360, 3, Act365),
        _ => new(2, Act360, 12, Act360),
    };
}

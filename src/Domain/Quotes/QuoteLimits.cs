using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Quotes;

/// <summary>The values that a field can plausibly take, as decimals.</summary>
internal readonly record struct QuoteRange(double Min, double Max)
{
    public bool Contains(double value) => value >= Min && value <= Max;
}

/// <summary>
/// What a quote may be. Each range admits the crises on record and little more, so that a percent given for a
/// decimal falls outside it. The major currencies need tighter ranges: 0.62 is a rate in lira, but a slip in dollars.
/// </summary>
internal static class QuoteLimits
{
    public const int FirstYear = 1970;
    public const int LastYear = 2099;

    public static QuoteRange Spot => new(1e-8, 1e8);

    public static QuoteRange Points => new(-1e11, 1e11);

    public static QuoteRange TouchPrice => new(0, 1);

    public static QuoteRange Shift => new(0, 0.1);

    /// <summary>Black vols of caps reach several hundred percent when rates are near zero.</summary>
    public static QuoteRange CapVol(Currency currency, CapVolType type) =>
        type == CapVolType.Normal ? new(1e-6, IsMajor(currency) ? 0.05 : 0.25) : new(1e-4, 5);

    public static QuoteRange Rate(Currency currency) =>
        IsMajor(currency) ? new(-0.05, 0.25) : new(-0.2, currency.Code is "TRY" or "ARS" or "RUB" ? 2 : 1);

    public static QuoteRange FxVol(CurrencyPair pair, PillarKind kind) =>
        (kind, IsMajor(pair.Foreign) && IsMajor(pair.Domestic)) switch
        {
            (PillarKind.RiskReversal, true) => new(-0.35, 0.35),
            (PillarKind.RiskReversal, false) => new(-1, 1),
            (PillarKind.Butterfly, true) => new(-0.05, 0.2),
            (PillarKind.Butterfly, false) => new(-0.1, 0.5),
            _ => new(1e-4, 2),
        };

    private static bool IsMajor(Currency currency) =>
        currency.Code is "USD" or "EUR" or "JPY" or "GBP" or "CHF" or "CAD" or "AUD" or "NZD"
            or "SEK" or "NOK" or "DKK";
}

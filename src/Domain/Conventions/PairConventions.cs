using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;

namespace LsvStream.Domain.Conventions;

/// <summary>How one pair is quoted: the built-in conventions with the user's overrides on top.</summary>
internal sealed class PairConventions(CurrencyPair pair, PairSettings settings)
{
    private const double DefaultStaleAfterHours = 12;

    // A premium is paid in whichever of the two currencies comes first here; failing both, in the foreign one.
    private static readonly string[] PremiumOrder =
        ["USD", "EUR", "GBP", "AUD", "NZD", "CAD", "CHF", "NOK", "SEK", "DKK", "CZK", "PLN", "TRY", "MXN", "JPY"];

    private static readonly string[] Developed = ["USD", "EUR", "JPY", "GBP", "AUD", "NZD", "CAD", "CHF", "NOK", "SEK", "DKK"];
    private static readonly string[] NextDaySettlers = ["USD", "CAD", "TRY", "RUB", "PHP"];
    private static readonly string[] ForwardAtmCurrencies = ["BRL", "CLP", "COP", "PEN", "ARS"];
    private static readonly string[] StrictAboutDollarHolidays = ["MXN", "CLP", "ARS"];

    public CurrencyPair Pair => pair;

    public int SpotLag { get; } = settings.SpotLag ?? (Both(pair, NextDaySettlers) ? 1 : 2);

    public DollarHolidays DollarHolidays { get; } = settings.DollarHolidays
        ?? (Either(pair, StrictAboutDollarHolidays) ? DollarHolidays.EveryDay : DollarHolidays.Settlement);

    public DeltaKind Delta { get; } = settings.Delta ?? (Both(pair, Developed) ? DeltaKind.Spot : DeltaKind.Forward);

    public Tenor ForwardDeltaFrom { get; } = settings.ForwardDeltaFrom ?? new(24, TenorUnit.Month);

    public bool PremiumAdjusted { get; } = settings.PremiumAdjusted ?? PremiumRank(pair.Foreign) <= PremiumRank(pair.Domestic);

    public AtmKind Atm { get; } = settings.Atm ?? (Either(pair, ForwardAtmCurrencies) ? AtmKind.Forward : AtmKind.DeltaNeutral);

    public Tenor? ForwardAtmFrom => settings.ForwardAtmFrom;

    public ButterflyKind Butterfly => settings.Butterfly ?? ButterflyKind.Broker;

    public double PipSize { get; } = settings.PipSize ?? (pair.Domestic.Code == "JPY" ? 0.01 : 0.0001);

    /// <summary>The curve that bends to meet the forward points: that of the currency which is not the premium's.</summary>
    public PairSide Basis { get; } =
        settings.Basis ?? (PremiumRank(pair.Foreign) <= PremiumRank(pair.Domestic) ? PairSide.Domestic : PairSide.Foreign);

    public Tenor MaxExpiry { get; } = settings.MaxExpiry ?? DefaultMaxExpiry;

    public double StaleAfterHours => settings.StaleAfterHours ?? DefaultStaleAfterHours;

    public static Tenor DefaultMaxExpiry => new(120, TenorUnit.Month);

    private static bool Both(CurrencyPair pair, string[] codes) =>
        codes.Contains(pair.Foreign.Code) && codes.Contains(pair.Domestic.Code);

    private static bool Either(CurrencyPair pair, string[] codes) =>
        codes.Contains(pair.Foreign.Code) || codes.Contains(pair.Domestic.Code);

    private static int PremiumRank(Currency currency) =>
        Array.IndexOf(PremiumOrder, currency.Code) is >= 0 and var rank ? rank : PremiumOrder.Length;
}

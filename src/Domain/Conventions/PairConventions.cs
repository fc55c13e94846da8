using LsvStream.Domain.Clocks;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;

namespace LsvStream.Domain.Conventions;

/// <summary>How one pair is quoted: the built-in conventions with the user's overrides on top.</summary>
internal sealed class PairConventions(CurrencyPair pair, PairSettings settings)
{
    // Half a trading day: long enough for one region's brokers to go home and the next to open.
    private const double DefaultStaleAfterHours = 12;
    private const double UsualPip = 0.0001;
    private const double YenPip = 0.01;

    private static readonly Tenor TwoYears = new(24, TenorUnit.Month);

    // A premium is paid in whichever of the two currencies comes first here; failing both, in the foreign one.
    private static readonly string[] PremiumOrder =
        ["USD", "EUR", "GBP", "AUD", "NZD", "CAD", "CHF", "NOK", "SEK", "DKK", "CZK", "PLN", "TRY", "MXN", "JPY"];

    private static readonly string[] Developed =
        ["USD", "EUR", "JPY", "GBP", "AUD", "NZD", "CAD", "CHF", "NOK", "SEK", "DKK"];
    private static readonly string[] NextDaySettlers = ["USD", "CAD", "TRY", "RUB", "PHP"];
    private static readonly string[] ForwardAtmCurrencies = ["BRL", "CLP", "COP", "PEN", "ARS"];
    private static readonly string[] StrictAboutDollarHolidays = ["MXN", "CLP", "ARS"];

    public CurrencyPair Pair => pair;

    public int SpotLag { get; } = settings.SpotLag ?? (Both(pair, NextDaySettlers) ? 1 : 2);

    public DollarHolidays DollarHolidays { get; } = settings.DollarHolidays
        ?? (Either(pair, StrictAboutDollarHolidays) ? DollarHolidays.EveryDay : DollarHolidays.Settlement);

    public DeltaKind Delta { get; } = settings.Delta ?? (Both(pair, Developed) ? DeltaKind.Spot : DeltaKind.Forward);

    public Tenor ForwardDeltaFrom { get; } = settings.ForwardDeltaFrom ?? TwoYears;

    public bool PremiumAdjusted { get; } = settings.PremiumAdjusted ?? PremiumIsForeign(pair);

    public AtmKind Atm { get; } =
        settings.Atm ?? (Either(pair, ForwardAtmCurrencies) ? AtmKind.Forward : AtmKind.DeltaNeutral);

    public Tenor? ForwardAtmFrom => settings.ForwardAtmFrom;

    public ButterflyKind Butterfly => settings.Butterfly ?? ButterflyKind.Broker;

    public double PipSize { get; } = settings.PipSize ?? (pair.Domestic.Code == "JPY" ? YenPip : UsualPip);

    /// <summary>The curve that bends to meet the forward points: not that of the premium's currency.</summary>
    public PairSide Basis { get; } = settings.Basis ?? (PremiumIsForeign(pair) ? PairSide.Domestic : PairSide.Foreign);

    public Tenor MaxExpiry { get; } = settings.MaxExpiry ?? DefaultMaxExpiry;

    public double StaleAfterHours => settings.StaleAfterHours ?? DefaultStaleAfterHours;

    public Cut Cut => settings.Cut ?? Cut.NewYork;

    public VolTime VolTime => settings.VolTime ?? VolTime.Days;

    public DayWeights? DayWeights => settings.DayWeights;

    public static Tenor DefaultMaxExpiry => new(120, TenorUnit.Month);

    private static bool Both(CurrencyPair pair, string[] codes) =>
        codes.Contains(pair.Foreign.Code) && codes.Contains(pair.Domestic.Code);

    private static bool Either(CurrencyPair pair, string[] codes) =>
        codes.Contains(pair.Foreign.Code) || codes.Contains(pair.Domestic.Code);

    private static bool PremiumIsForeign(CurrencyPair pair) => PremiumRank(pair.Foreign) <= PremiumRank(pair.Domestic);

    private static int PremiumRank(Currency currency) =>
        Array.IndexOf(PremiumOrder, currency.Code) is >= 0 and var rank ? rank : PremiumOrder.Length;
}

using System.Collections.Immutable;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Trades;

/// <summary>The limits on a trade's terms. Each rule gives the cause in words, or null when it holds.</summary>
internal static class TradeRules
{
    public const int MaxIdLength = 200;
    public const int MaxFixings = 2000;

    // Far outside any market, and far inside the range of the single precision that paths are valued in.
    public const double MaxLevel = 1e9;
    public const double MaxNotional = 1e15;
    private const double MinLevel = 1e-9;
    private const double MaxGearing = 100;
    private const int MaxDeliveryLagDays = 3653;

    /// <summary>Why the trade cannot be priced on any model; null when it is valid.</summary>
    public static Failure? Check(Trade trade)
    {
        var problem = Id(trade.Id)
            ?? When(trade.Pair.Foreign == trade.Pair.Domestic, "'pair' must name two different currencies.")
            ?? Notional(trade)
            ?? Schedule("fixings", trade.FixingDates)
            ?? Delivery(trade.OwnDelivery, trade.FixingDates[^1])
            ?? Past(trade.PastFixings)
            ?? TradeLabels.Problem(trade.Labels)
            ?? trade.Problem();
        return problem is null ? null : Failure.BadInput($"Trade {UserText.Quote(trade.Id)}: {problem}");
    }

    public static string? When(bool isBroken, string problem) => isBroken ? problem : null;

    public static string? Level(string field, double? value) =>
        value <= 0 ? $"'{field}' must be positive, but is {value}." : Within(field, value, MinLevel, MaxLevel);

    public static string? Gearing(double? value) => Within("gearing", value, 0, MaxGearing);

    public static string? Decimal(string field, double? value) => value is null or (>= -1 and <= 1)
        ? null
        : $"'{field}' is {value}, but must be a decimal from -1 to 1: 5% is 0.05.";

    public static string? Within(string field, double? value, double low, double high) =>
        value is null || (value >= low && value <= high)
            ? null
            : $"'{field}' is {value}, but must be from {low} to {high}.";

    public static string? Named<T>(string field, T value)
        where T : struct, Enum => Enum.IsDefined(value) ? null : $"'{field}' is not one of its listed values.";

    public static string? Option(OptionType type, double strike) =>
        Named("optionType", type) ?? Level("strike", strike);

    /// <summary>One barrier, or two in order.</summary>
    public static string? Range(string lowerField, double? lower, string upperField, double? upper)
    {
        if (lower is null && upper is null)
            return $"it needs a barrier: give '{upperField}', '{lowerField}' or both.";
        if (lower >= upper)
            return $"'{lowerField}' ({lower}) must be below '{upperField}' ({upper}).";
        return Level(upperField, upper) ?? Level(lowerField, lower);
    }

    /// <summary>A fixed payout is its own notional, so the two have one currency.</summary>
    public static string? Payout(Trade trade, Currency? payout) =>
        OfPair("payoutCurrency", payout, trade.Pair)
        ?? When(trade.NotionalUnit != trade.ValueCurrency, "'notionalCurrency' must be the 'payoutCurrency'.");

    public static string? Id(string? id) =>
        string.IsNullOrWhiteSpace(id) || id.Length > MaxIdLength || id.Any(char.IsControl)
            ? $"'id' must be 1 to {MaxIdLength} characters, with no control characters."
            : null;

    public static string? Schedule(string field, ImmutableArray<DateOnly> dates)
    {
        if (dates.IsDefaultOrEmpty || dates.Length > MaxFixings)
            return $"'{field}' must list 1 to {MaxFixings} dates.";
        for (var i = 1; i < dates.Length; i++)
        {
            if (dates[i] <= dates[i - 1])
                return $"'{field}' must rise, but {dates[i]:O} follows {dates[i - 1]:O}.";
        }
        return null;
    }

    private static string? Notional(Trade trade) =>
        Within("notional", trade.Notional, -MaxNotional, MaxNotional)
        ?? OfPair("notionalCurrency", trade.NotionalCurrency, trade.Pair)
        ?? Named("side", trade.LongOrShort ?? TradeSide.Buy)
        ?? When(
            trade is { LongOrShort: TradeSide.Buy, Notional: < 0 },
            "'side' is buy, but a negative 'notional' means sold.");

    private static string? Delivery(DateOnly? delivery, DateOnly lastFixing) =>
        delivery < lastFixing || delivery?.DayNumber - lastFixing.DayNumber > MaxDeliveryLagDays
            ? $"'delivery' is {delivery:O}, but must be from {lastFixing:O} to ten years later."
            : null;

    private static string? OfPair(string field, Currency? currency, CurrencyPair pair) =>
        currency is null || currency == pair.Foreign || currency == pair.Domestic
            ? null
            : $"'{field}' is {currency}, but must be {pair.Foreign} or {pair.Domestic}.";

    private static string? Past(ImmutableSortedDictionary<DateOnly, double>? fixings)
    {
        if (fixings?.Count > MaxFixings)
            return $"'pastFixings' may hold at most {MaxFixings} dates.";
        return fixings?
            .Where(fixing => fixing.Value is not (>= MinLevel and <= MaxLevel))
            .Select(fixing => Level($"pastFixings.{fixing.Key:O}", fixing.Value))
            .FirstOrDefault();
    }
}

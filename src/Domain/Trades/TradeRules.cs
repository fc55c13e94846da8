using System.Collections.Immutable;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Trades;

/// <summary>The limits on a trade's terms. Each rule gives the cause in words, or null when it holds.</summary>
internal static class TradeRules
{
    public const int MaxIdLength = 200;
    public const int MaxFixings = 2000;
    public const double MaxLevel = 1e9;
    private const double MinLevel = 1e-9;
    private const double MaxNotional = 1e15;

    /// <summary>Why the trade cannot be priced on any model; null when it is valid.</summary>
    public static Failure? Check(Trade trade)
    {
        var problem = Id(trade.Id) ?? Pair(trade) ?? Within("notional", trade.Notional, -MaxNotional, MaxNotional)
            ?? Schedule(trade.FixingDates) ?? Past(trade.PastFixings) ?? trade.Problem();
        return problem is null ? null : Failure.BadInput($"Trade {UserText.Quote(trade.Id)}: {problem}");
    }

    public static string? Level(string field, double? value) =>
        value <= 0 ? $"'{field}' must be positive, but is {value}." : Within(field, value, MinLevel, MaxLevel);

    public static string? Gearing(double? value) => Within("gearing", value, 0, 100);

    public static string? Decimal(string field, double? value) =>
        value is null or (>= -1 and <= 1) ? null : $"'{field}' is {value}, but must be a decimal from -1 to 1: 5% is 0.05.";

    public static string? Within(string field, double? value, double low, double high) =>
        value is null || (value >= low && value <= high) ? null : $"'{field}' is {value}, but must be from {low} to {high}.";

    public static string? Named<T>(string field, T value)
        where T : struct, Enum => Enum.IsDefined(value) ? null : $"'{field}' is not one of its listed values.";

    public static string? Id(string? id) =>
        string.IsNullOrWhiteSpace(id) || id.Length > MaxIdLength || id.Any(char.IsControl)
            ? $"'id' must be 1 to {MaxIdLength} characters, with no control characters."
            : null;

    private static string? Pair(Trade trade) =>
        trade.Pair.Foreign == trade.Pair.Domestic ? "'pair' must name two different currencies."
        : trade.ValueCurrency != trade.Pair.Domestic && trade.ValueCurrency != trade.Pair.Foreign
            ? $"'payoutCurrency' is {trade.ValueCurrency}, but must be {trade.Pair.Foreign} or {trade.Pair.Domestic}."
            : null;

    private static string? Schedule(ImmutableArray<DateOnly> dates)
    {
        if (dates.IsDefaultOrEmpty || dates.Length > MaxFixings)
            return $"'fixings' must list 1 to {MaxFixings} dates.";
        for (var i = 1; i < dates.Length; i++)
        {
            if (dates[i] <= dates[i - 1])
                return $"'fixings' must rise, but {dates[i]:O} follows {dates[i - 1]:O}.";
        }
        return null;
    }

    private static string? Past(ImmutableSortedDictionary<DateOnly, double>? fixings) =>
        fixings?.Count > MaxFixings
            ? $"'pastFixings' may hold at most {MaxFixings} dates."
            : fixings?.Select(fixing => Level($"pastFixings.{fixing.Key:O}", fixing.Value)).FirstOrDefault(p => p is not null);
}

namespace LsvStream.Domain.Trades;

/// <summary>Values that can turn a trade round, and so are terms under almost any name.</summary>
internal static class TermValues
{
    private static readonly string[] Longs = ["buy", "buys", "buyer", "bought", "long", "purchase"];
    private static readonly string[] Shorts = ["sell", "sells", "seller", "sold", "short", "write", "written"];
    private static readonly string[] Rights = ["call", "put"];

    public static bool IsTerm(string value) =>
        Longs.Concat(Shorts).Concat(Rights).Contains(value, StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether the trade's own terms say the same.</summary>
    public static bool AgreesWith(string value, Trade trade)
    {
        if (Rights.Contains(value, StringComparer.OrdinalIgnoreCase))
            return value.Equals($"{FieldOf(trade, "optiontype")}", StringComparison.OrdinalIgnoreCase);

        // In a strip, selling the currency is not being short of the product, so the word could mean either.
        var isShort = trade.Size < 0;
        var sells = FieldOf(trade, "side") is TradeSide side ? side == TradeSide.Sell : isShort;
        return sells == isShort && (isShort ? Shorts : Longs).Contains(value, StringComparer.OrdinalIgnoreCase);
    }

    private static object? FieldOf(Trade trade, string key) => Product.Of(trade).Field(key)?.Get?.Invoke(trade);
}

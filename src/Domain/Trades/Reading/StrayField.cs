using System.Globalization;
using System.Text.Json;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Trades;

/// <summary>A field that the trade's product does not have.</summary>
internal sealed class StrayField(JsonProperty given, Product product)
{
    private readonly string key = FieldName.Key(given.Name);

    public JsonProperty Given => given;

    /// <summary>Whether ignoring it might change what the trade pays. When a trade was done never does.</summary>
    public bool IsTerm => key != "tradetime" && (IsTermByName || IsTermByValue);

    private bool IsTermByName => Owners.Any() || TermWords.ReadsLikeATerm(given.Name, product);

    private bool IsTermByValue =>
        given.Value.ValueKind == JsonValueKind.String && TermValues.IsTerm(Text)
        && !TermWords.IsPlainlyALabel(given.Name);

    private IEnumerable<string> Owners =>
        Product.All.Where(other => other.Field(key) is not null).Select(other => other.Name);

    private string Text => given.Value.ToString().Trim();

    /// <summary>Why it refuses the trade; null for a label, and for a term that adds nothing to the others.</summary>
    public string? Problem(Trade trade)
    {
        if (!IsTerm || IsBlank() || Repeats(trade))
            return null;
        var name = UserText.Quote(given.Name);
        if (Owners.Any())
            return $"{name} is not a term of {product.Name}, but of {string.Join(", ", Owners)}.";
        var terms = product.Shape.Properties.Select(field => field.Name).Except(["id", "pair", TradeLabels.Field]);
        var advice = TermWords.Misspelt(key, product) is { } meant
            ? $"Did you mean '{meant}'?"
            : $"Its terms are {string.Join(", ", terms.Order(StringComparer.Ordinal))}.";
        return $"{name} reads like a term, but {product.Name} has no such field. {advice} "
            + $"If it is only a label, put it in '{TradeLabels.Field}'.";
    }

    /// <summary>A program with one record for all products writes unused fields as null, empty, 0 or false.</summary>
    private bool IsBlank() => given.Value.ValueKind switch
    {
        JsonValueKind.Null => true,
        JsonValueKind.String => Text.Length == 0,
        JsonValueKind.Array => given.Value.GetArrayLength() == 0,
        JsonValueKind.False => Owners.Any(),
        JsonValueKind.Number => key is "rebate" or "accrued" && given.Value.GetDouble() == 0,
        _ => false,
    };

    /// <summary>Whether it only says again what the trade's own terms say.</summary>
    private bool Repeats(Trade trade) => key switch
    {
        "payoutcurrency" => Says(trade.ValueCurrency.Code),
        "currency" or "ccy" or "notionalccy" => Says(trade.NotionalUnit.Code),
        "expiry" or "maturity" => Says(trade.FixingDates[^1].ToString("O", CultureInfo.InvariantCulture)),
        "exercise" or "exercisestyle" or "exercisetype" => Says("european"),
        "style" or "optionstyle" => Says("european") && trade is not BarrierTrade,
        "payat" => Says("expiry") && trade is ExpiringTrade,
        "gearing" or "leverage" => (Says("1") || Says("1.0")) && product.Field("gearing") is null,
        _ => !IsTermByName && !TermWords.IsOfAParty(given.Name) && TermValues.AgreesWith(Text, trade),
    };

    private bool Says(string text) => Text.Equals(text, StringComparison.OrdinalIgnoreCase);
}

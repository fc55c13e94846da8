using System.Collections.Immutable;
using System.Text.Json;

namespace LsvStream.Domain.Trades;

/// <summary>Gathers a desk's labels, within limits that keep every mark under the size that its readers take.</summary>
internal static class TradeLabels
{
    public const string Field = "labels";
    public const int MaxCount = 24;
    public const int MaxNameLength = 60;
    public const int MaxTextLength = 500;

    /// <summary>These are kept first, and under these names in whatever case they came.</summary>
    private static readonly string[] Usual = ["book", "counterparty", "trader", "comment"];

    /// <summary>The texts, numbers and flags among the fields, and inside the one called <see cref="Field"/>.</summary>
    public static ImmutableSortedDictionary<string, string>? From(IEnumerable<JsonProperty> fields)
    {
        var labels = fields
            .SelectMany(field => IsGroup(field) ? field.Value.EnumerateObject().ToArray() : [field])
            .Where(IsLabel)
            .Select(field => KeyValuePair.Create(NameOf(field), TextOf(field.Value)))
            .DistinctBy(label => label.Key)
            .OrderByDescending(label => Usual.Contains(label.Key))
            .Take(MaxCount)
            .ToImmutableSortedDictionary(StringComparer.Ordinal);
        return labels.IsEmpty ? null : labels;
    }

    public static string? Problem(ImmutableSortedDictionary<string, string>? labels) =>
        labels is null || (labels.Count <= MaxCount && labels.All(Fits))
            ? null
            : $"'{Field}' may hold {MaxCount} texts of {MaxTextLength} characters, with names of {MaxNameLength}.";

    private static bool Fits(KeyValuePair<string, string> label) =>
        label is { Key.Length: <= MaxNameLength, Value.Length: <= MaxTextLength };

    private static bool IsGroup(JsonProperty field) =>
        field.Value.ValueKind == JsonValueKind.Object && FieldName.Key(field.Name) == Field;

    private static bool IsLabel(JsonProperty field) =>
        field.Value.ValueKind is not (JsonValueKind.Object or JsonValueKind.Array or JsonValueKind.Null)
        && !field.Name.StartsWith('$');

    private static string NameOf(JsonProperty field) =>
        Array.Find(Usual, FieldName.Key(field.Name).Equals) ?? Shortened(field.Name, MaxNameLength);

    private static string TextOf(JsonElement value) =>
        Shortened(value.ValueKind == JsonValueKind.String ? value.GetString()! : value.GetRawText(), MaxTextLength);

    private static string Shortened(string text, int length)
    {
        if (text.Length <= length)
            return text;
        var kept = text[..(length - 1)];
        return (char.IsHighSurrogate(kept[^1]) ? kept[..^1] : kept) + '…';
    }
}

using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Domain.Controls;

/// <summary>Reads one JSON object as a control, and names the first thing that is wrong with it.</summary>
internal static class ControlReader
{
    public const int MaxNameLength = 100;
    public const int MaxReasonLength = 300;

    private static readonly string[] CommonFields = ["id", "type", "by", "reason", "schemaVersion", "time", "comment"];

    private static readonly string[] InstrumentFields =
        ["type", "pair", "currency", "tenor", "pillar", "strike", "time", "rate", "vol", "points", "volType"];

    public static Result<Control> Read(JsonElement json)
    {
        if (json.ValueKind != JsonValueKind.Object)
            return Failure.BadInput("A control must be one JSON object.");
        try
        {
            return ReadOrThrow(json);
        }
        catch (FailureException refusal)
        {
            var name = json.TryGetProperty("id", out var id) ? $" {UserText.Quote(id.ToString())}" : "";
            return Failure.BadInput($"Control{name}: {refusal.Message}");
        }
    }

    private static Control ReadOrThrow(JsonElement json)
    {
        var id = Text(json, "id", MaxNameLength);
        var type = EnumWords<ControlType>.Parse(Text(json, "type", MaxNameLength)).Value;
        var by = Text(json, "by", MaxNameLength);
        var reason = Text(json, "reason", MaxReasonLength);
        RefuseOthers(json, [.. CommonFields, .. FieldsOf(type)]);
        return type switch
        {
            ControlType.VoidSpot => InOrder(
                new(Pair(json), Time(json, "from"), Time(json, "to")) { Id = id, By = by, Reason = reason }),
            ControlType.OverrideQuote => new OverrideQuote(Override(json)) { Id = id, By = by, Reason = reason },
            ControlType.WithdrawQuote => new WithdrawQuote(Withdrawn(json)) { Id = id, By = by, Reason = reason },
            ControlType.PausePair => new PausePair(Pair(json)) { Id = id, By = by, Reason = reason },
            ControlType.RemovePair => new RemovePair(Pair(json)) { Id = id, By = by, Reason = reason },
            _ => new ChangeSettings(Pair(json), Settings(json)) { Id = id, By = by, Reason = reason },
        };
    }

    private static string[] FieldsOf(ControlType type) => type switch
    {
        ControlType.VoidSpot => ["pair", "from", "to"],
        ControlType.OverrideQuote or ControlType.WithdrawQuote => ["quote"],
        ControlType.PairSettings => ["pair", "settings"],
        _ => ["pair"],
    };

    /// <summary>A misspelt or misplaced field would widen the control without a word.</summary>
    private static void RefuseOthers(JsonElement json, string[] known)
    {
        foreach (var field in json.EnumerateObject().Where(field => !known.Contains(field.Name)))
            throw Refusal($"{UserText.Quote(field.Name)} is not one of its fields: {string.Join(", ", known)}.");
    }

    private static VoidSpot InOrder(VoidSpot voided) =>
        voided.From <= voided.To ? voided : throw Refusal("\"from\" is after \"to\".");

    private static Quote Override(JsonElement json)
    {
        var fields = QuoteFieldsOf(Object(json, "quote"));
        fields.Time = DateTimeOffset.UnixEpoch;
        return fields.ToQuote().Value;
    }

    private static InstrumentFilter Withdrawn(JsonElement json)
    {
        var quote = Object(json, "quote");
        RefuseOthers(quote, InstrumentFields);
        return InstrumentFilter.From(QuoteFieldsOf(quote)).Value;
    }

    private static string Settings(JsonElement json)
    {
        var settings = JsonObject.Create(Object(json, "settings"))!;
        if (settings.Count == 0)
            throw Refusal("\"settings\" is empty.");
        return ControlledSettings.Read(Pair(json), settings).Failure is { } invalid
            ? throw new FailureException(invalid)
            : settings.ToJsonString();
    }

    private static QuoteFields QuoteFieldsOf(JsonElement quote)
    {
        var reader = ReaderAt(quote);
        return QuoteJsonReader.ReadFields(ref reader);
    }

    private static DateTimeOffset Time(JsonElement json, string name)
    {
        var reader = ReaderAt(Field(json, name));
        var time = QuoteJsonReader.ReadTime(ref reader);
        return time.IsSuccess ? time.Value.ToUniversalTime() : throw Refusal($"\"{name}\": {time.Failure.Message}");
    }

    private static Utf8JsonReader ReaderAt(JsonElement value)
    {
        var reader = new Utf8JsonReader(JsonMarshal.GetRawUtf8Value(value));
        reader.Read();
        return reader;
    }

    private static CurrencyPair Pair(JsonElement json) => CurrencyPair.Parse(Text(json, "pair", MaxNameLength)).Value;

    private static string Text(JsonElement json, string name, int maxLength)
    {
        var field = Field(json, name);
        var text = field.ValueKind == JsonValueKind.String ? field.GetString() : null;
        return string.IsNullOrWhiteSpace(text) || text.Length > maxLength
            ? throw Refusal($"\"{name}\" must be text of 1 to {maxLength} characters.")
            : text;
    }

    private static JsonElement Object(JsonElement json, string name) =>
        Field(json, name) is { ValueKind: JsonValueKind.Object } field
            ? field
            : throw Refusal($"\"{name}\" must be an object in braces.");

    private static JsonElement Field(JsonElement json, string name) =>
        json.TryGetProperty(name, out var field) ? field : throw Refusal($"\"{name}\" is missing.");

    private static FailureException Refusal(string problem) => new(Failure.BadInput(problem));
}

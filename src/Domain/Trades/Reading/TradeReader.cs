using System.Buffers;
using System.Text.Json;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Trades;

/// <summary>Sorts a message's fields into its product's terms, its labels, and those that refuse it.</summary>
internal sealed class TradeReader
{
    private const string Noun = "trade";
    private const string ProductField = "product";

    private readonly List<KeyValuePair<string, JsonElement>> terms = [];
    private readonly List<JsonProperty> labels = [];
    private readonly List<StrayField> strayTerms = [];

    private TradeReader(JsonElement message, Product product)
    {
        foreach (var field in message.EnumerateObject())
        {
            var own = product.Field(FieldName.Key(field.Name));
            if (own is null)
                Sort(new StrayField(field, product));
            else if (own.Name == TradeLabels.Field || IsRepeatedHeading(own.Name, field, message))
                labels.Add(field);
            else
                terms.Add(new(own.Name, field.Value));
        }
        foreach (var required in product.Shape.Properties.Where(field => field.IsRequired))
            TakeFromList(required.Name);
    }

    public static Result<Trade> Read(ReadOnlySpan<byte> json)
    {
        var read = JsonObjectReader.ReadWith(json, Noun, Bind);
        if (!read.IsSuccess)
            return read.Failure;
        var trade = read.Value.Trade;
        if (TradeRules.Check(trade) is { } failure)
            return failure;
        var problem = read.Value.StrayTerms.Select(stray => stray.Problem(trade)).OfType<string>().FirstOrDefault();
        return problem is null ? trade : Failure.BadInput($"Trade {UserText.Quote(trade.Id)}: {problem}");
    }

    public static TradeHeading? Identify(ReadOnlySpan<byte> json) =>
        JsonObjectReader.ReadWith(json, Noun, Heading) is { IsSuccess: true } read ? read.Value : null;

    private static Result<Draft> Bind(JsonElement message)
    {
        if (JsonObjectReader.Repeated(message) is { } repeated)
            return repeated;
        var name = TextOf(message, ProductField);
        if (Product.Named(name) is not { } product)
        {
            var cause = name is null ? "'product' is missing" : $"{UserText.Quote(name)} is not a product";
            return Failure.BadInput($"{cause}: use {string.Join(", ", Product.All.Select(known => known.Name))}.");
        }
        var reader = new TradeReader(message, product);
        var trade = JsonObjectReader.Bind<Trade>(reader.Terms(), product.Shape);
        return trade.IsSuccess
            ? new Draft(trade.Value with { Labels = TradeLabels.From(reader.labels) }, reader.strayTerms)
            : trade.Failure;
    }

    private static Result<TradeHeading?> Heading(JsonElement message)
    {
        var id = TextOf(message, "id");
        var pair = CurrencyPair.Parse(TextOf(message, "pair"));
        if (TradeRules.Id(id) is not null || !pair.IsSuccess)
            return (TradeHeading?)null;
        var product = Product.Named(TextOf(message, ProductField));
        var labels = product is null ? null : TradeLabels.From(new TradeReader(message, product).labels);
        return new TradeHeading(id!, pair.Value, product?.Name ?? "", labels);
    }

    private static string? TextOf(JsonElement message, string name) => message.EnumerateObject()
        .Where(field => field.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        .Select(field => field.Value.ToString())
        .FirstOrDefault();

    /// <summary>A database's <c>_id</c> beside the trade's own is a label, and not the id given twice.</summary>
    private static bool IsRepeatedHeading(string own, JsonProperty field, JsonElement message) =>
        own == "id" && !field.Name.Equals(own, StringComparison.OrdinalIgnoreCase) && TextOf(message, own) is not null;

    private void Sort(StrayField stray)
    {
        if (stray.IsTerm)
            strayTerms.Add(stray);
        else if (!stray.Given.Name.Equals(ProductField, StringComparison.OrdinalIgnoreCase))
            labels.Add(stray.Given);
    }

    /// <summary>A list such as <c>strikes</c> gives its first to a <c>strike</c> that is left out.</summary>
    private void TakeFromList(string name)
    {
        var list = terms.Find(term => term.Key == $"{name}s").Value;
        var isListed = list.ValueKind == JsonValueKind.Array && list.GetArrayLength() > 0;
        if (isListed && !terms.Exists(term => term.Key == name))
            terms.Add(new(name, list[0]));
    }

    /// <summary>The product's own fields, under their own names.</summary>
    private JsonElement Terms()
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer))
        {
            writer.WriteStartObject();
            foreach (var (name, value) in terms)
            {
                writer.WritePropertyName(name);
                value.WriteTo(writer);
            }
            writer.WriteEndObject();
        }
        return JsonElement.Parse(buffer.WrittenSpan);
    }

    /// <summary>A trade that has been read but not checked, and the terms that were left over.</summary>
    private sealed record Draft(Trade Trade, List<StrayField> StrayTerms);
}

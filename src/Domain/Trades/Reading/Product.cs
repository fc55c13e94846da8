using System.Collections.Immutable;
using System.Text.Json.Serialization.Metadata;

namespace LsvStream.Domain.Trades;

/// <summary>A product's name and fields, taken from its record, so that no reader keeps a list of its own.</summary>
internal sealed class Product
{
    private static readonly Dictionary<Type, Product> ByType = TradeJsonContext.Default.Trade.PolymorphismOptions!
        .DerivedTypes.ToDictionary(
            derived => derived.DerivedType,
            derived => new Product((string)derived.TypeDiscriminator!, derived.DerivedType));

    private readonly Dictionary<string, JsonPropertyInfo> fieldsByKey;

    private Product(string name, Type type)
    {
        Name = name;
        Shape = TradeJsonContext.Default.GetTypeInfo(type)!;
        fieldsByKey = Shape.Properties.ToDictionary(field => FieldName.Key(field.Name));
    }

    /// <summary>In the order of their names.</summary>
    public static ImmutableArray<Product> All { get; } =
        [.. ByType.Values.OrderBy(product => product.Name, StringComparer.Ordinal)];

    public string Name { get; }

    public JsonTypeInfo Shape { get; }

    public static Product Of(Trade trade) => ByType[trade.GetType()];

    public static Product? Named(string? name) =>
        All.FirstOrDefault(product => product.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The product's field with this <see cref="FieldName.Key"/>, if it has one.</summary>
    public JsonPropertyInfo? Field(string key) => fieldsByKey.GetValueOrDefault(key);
}

using System.Text.Json;
using System.Text.Json.Nodes;
using LsvStream.Domain.Trades;

namespace LsvStream.Domain.Tests.Trades;

/// <summary>The schema and the manual say of each product what its record does.</summary>
public sealed class TradeSchemaTests
{
    private static readonly JsonNode Schema =
        JsonNode.Parse(File.ReadAllText(Path.Combine(TestFiles.Root, "schemas", "trade.schema.json")))!;

    [Fact]
    public void The_schema_lists_every_product()
    {
        var listed = Schema["properties"]!["product"]!["enum"]!.AsArray().Select(name => (string)name!);

        Assert.Equal(Product.All.Select(product => product.Name), listed.Order(StringComparer.Ordinal));
    }

    [Fact]
    public void Each_product_has_its_own_fields_and_no_other_with_titles_and_choices_for_a_form()
    {
        Assert.All(Product.All, product =>
        {
            var own = Schema["$defs"]![product.Name]!;
            var fields = product.Shape.Properties.Where(field => Schema["properties"]![field.Name] is null).ToList();

            Assert.NotNull(own["title"]);
            Assert.Equal(
                fields.Select(field => field.Name).Order(),
                own["properties"]!.AsObject().Select(field => field.Key).Order());
            Assert.All(fields, field =>
            {
                var term = Resolve((string)own["properties"]![field.Name]!["$ref"]!);
                var type = Nullable.GetUnderlyingType(field.PropertyType) ?? field.PropertyType;
                Assert.NotNull(term["title"]);
                if (type.IsEnum)
                {
                    var names = Enum.GetNames(type).Select(JsonNamingPolicy.CamelCase.ConvertName).ToHashSet();
                    Assert.Subset(names, term["enum"]!.AsArray().Select(name => (string)name!).ToHashSet());
                }
            });
        });
    }

    [Fact]
    public void The_manual_names_every_product_and_field()
    {
        var manual = File.ReadAllText(Path.Combine(TestFiles.Root, "docs", "products.md"));

        var fields = Product.All.SelectMany(product => product.Shape.Properties).Select(field => field.Name);

        Assert.All(
            fields.Concat(Product.All.Select(product => product.Name)).Distinct(),
            name => Assert.True(manual.Contains($"`{name}`", StringComparison.Ordinal), name));
    }

    private static JsonNode Resolve(string pointer) =>
        pointer.Split('/').Skip(1).Aggregate(Schema, (node, name) => node[name]!);
}

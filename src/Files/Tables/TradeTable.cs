using System.Collections.Frozen;
using System.Text.Json;
using System.Text.Json.Nodes;
using LsvStream.Domain.Trades;

namespace LsvStream.Files.Tables;

/// <summary>A table with a trade a row. Each row becomes a message, so that trades are checked in one place.</summary>
internal static class TradeTable
{
    /// <summary>The fields of every product, by the keys of their names.</summary>
    private static readonly FrozenDictionary<string, TradeColumn> Fields = Product.All
        .SelectMany(product => product.Shape.Properties)
        .DistinctBy(field => field.Name)
        .ToFrozenDictionary(
            field => FieldName.Key(field.Name),
            field => new TradeColumn(field.Name, Nullable.GetUnderlyingType(field.PropertyType) ?? field.PropertyType));

    public static bool Recognises(Header header) =>
        header.HasAny("product", "notional") && header.HasAny("id", "tradeid", "pair");

    public static void Read(Table table)
    {
        var columns = Columns(table.Header);
        var cells = new TradeCells(table);
        table.NoteIgnoredColumns(columns.Keys);
        foreach (var row in table.Entries())
        {
            var message = new JsonObject();
            foreach (var (index, column) in columns.Where(column => !row[column.Key].IsBlank))
            {
                var value = cells.Read(row[index], index, column.Type);
                message[column.Field] = value.IsSuccess
                    ? value.Value
                    : throw row.Place.Error($"In {table.Header.Label(index)}, {value.Failure.Message}");
            }
            table.Input.Add(row.Place.Take(TradeJson.Parse(JsonSerializer.SerializeToUtf8Bytes(message))), row.Place);
        }
    }

    /// <summary>What each named column holds. One that is no field goes as text, to be a label or refused.</summary>
    private static SortedDictionary<int, TradeColumn> Columns(Header header)
    {
        var columns = new SortedDictionary<int, TradeColumn>();
        columns[header.IndexOf("product")] = new("product", typeof(Enum));
        foreach (var (key, field) in Fields)
            columns[IndexOf(key, header)] = field;
        columns.Remove(-1);
        var names = columns.Values.Select(column => column.Field).ToHashSet(StringComparer.OrdinalIgnoreCase);
        for (var index = 0; index < header.Names.Length; index++)
        {
            var name = Words.Plain(header.Names[index]);
            if (name.Length > 0 && !columns.ContainsKey(index))
                columns[index] = new(names.Add(name) ? name : $"{name} ({index + 1})", typeof(string));
        }
        return columns;
    }

    private static int IndexOf(string key, Header header) => key switch
    {
        "id" => header.IndexOf("id", "tradeid"),
        "pair" => header.PairColumn,
        _ => header.IndexOf(key),
    };

    private sealed record TradeColumn(string Field, Type Type);
}

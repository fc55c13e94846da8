using System.Collections.Frozen;
using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;

namespace LsvStream.Files.Tables;

/// <summary>A table with a trade a row. Each row becomes a trade message, so that trades are checked in one place.</summary>
internal sealed class TradeTable(Table table)
{
    private static readonly char[] ListSeparators = [';', '|', '\n'];
    private static readonly string[] TermWords = ["barrier", "knock", "upper", "lower", "gearing", "leverage", "payoutc"];

    /// <summary>The fields of every product, by their squashed names.</summary>
    private static readonly FrozenDictionary<string, JsonPropertyInfo> Fields =
        TradeJsonContext.Default.Trade.PolymorphismOptions!.DerivedTypes
            .SelectMany(product => TradeJsonContext.Default.GetTypeInfo(product.DerivedType)!.Properties)
            .DistinctBy(field => field.Name).ToFrozenDictionary(field => Words.Squash(field.Name));

    public static bool Recognises(Header header) =>
        header.HasAny("product", "notional") && header.HasAny("id", "tradeid", "pair");

    public static void Read(Table table) => new TradeTable(table).ReadAll();

    private void ReadAll()
    {
        var header = table.Header;
        var product = header.IndexOf("product");
        var columns = Fields
            .Select(field => (Field: field.Value, Column: field.Key switch
            {
                "id" => header.IndexOf("id", "tradeid"),
                "pair" => header.PairColumn,
                var key => header.IndexOf(key),
            }))
            .Where(found => found.Column >= 0).ToList();
        int[] used = [product, .. columns.Select(found => found.Column)];
        RefuseMisnamedTerms(used);
        table.NoteIgnoredColumns(used);
        foreach (var row in table.Entries())
        {
            var trade = new JsonObject();
            if (!row[product].IsBlank)
                trade["product"] = Words.Squash(row[product].Text);
            foreach (var (field, column) in columns.Where(found => !row[found.Column].IsBlank))
            {
                var value = ValueOf(row[column], column, Nullable.GetUnderlyingType(field.PropertyType) ?? field.PropertyType);
                trade[field.Name] = value.IsSuccess
                    ? value.Value
                    : throw row.Place.Error($"In {header.Label(column)}, {value.Failure.Message}");
            }
            table.Input.Add(row.Place.Take(TradeJson.Parse(JsonSerializer.SerializeToUtf8Bytes(trade))), row.Place);
        }
    }

    /// <summary>Ignoring a column such as <c>Knock-out level</c> would price another trade than the one meant.</summary>
    private void RefuseMisnamedTerms(int[] used)
    {
        foreach (var column in Enumerable.Range(0, table.Header.Names.Length).Except(used))
        {
            if (TermWords.Any(table.Header.Key(column).Contains) && table.Body.Exists(row => !row[column].IsBlank))
                throw table.Header.Place.Error(
                    $"Rename {table.Header.Label(column)} as a field of a trade, such as upper, lower, knockOut or gearing, "
                    + "or remove it.");
        }
    }

    private Result<JsonNode> ValueOf(Cell cell, int column, Type type) =>
        type == typeof(double) || type == typeof(int) ? Number(cell, table.Header.Divisor(column) ?? 1)
        : type == typeof(bool) ? Flag(cell)
        : type == typeof(DateOnly) ? Date(cell)
        : type == typeof(DateTimeOffset) ? AsText(table.Cells.Time(cell), "O")
        : type == typeof(CurrencyPair) ? AsText(Words.ParsePair(cell.Text))
        : type == typeof(ImmutableArray<DateOnly>) ? Dates(cell)
        : type == typeof(ImmutableSortedDictionary<DateOnly, double>) ? RatesByDate(cell)
        : (JsonNode)(type == typeof(string) ? cell.Text : Words.Squash(cell.Text));

    private Result<JsonNode> Number(Cell cell, double divisor) =>
        table.Cells.Number(cell).Then<Amount, JsonNode>(amount => double.IsFinite(amount.Value)
            ? (JsonNode)amount.AsDecimal(divisor)
            : Failure.BadInput("the number is not finite."));

    private Result<JsonNode> Date(Cell cell) => AsText(table.Cells.Date(cell), "O");

    private static Result<JsonNode> AsText<T>(Result<T> read, string? format = null) =>
        read.Then<T, JsonNode>(value => (JsonNode)((value as IFormattable)?.ToString(format, null) ?? $"{value}"));

    private static Result<JsonNode> Flag(Cell cell) => Words.Squash(cell.Text) switch
    {
        "true" or "yes" or "y" or "1" => (JsonNode)true,
        "false" or "no" or "n" or "0" => (JsonNode)false,
        _ => Failure.BadInput($"{UserText.Quote(cell.Text)} is not true or false."),
    };

    private Result<JsonNode> Dates(Cell cell)
    {
        var spelt = DateText.FindAll(cell.Text).ToList();
        // Anything between the dates but punctuation would be a date that was misspelt, and so silently dropped.
        if (cell.Value is null && Words.Squash(string.Concat(spelt)) != Words.Squash(cell.Text))
            return Failure.BadInput($"{UserText.Quote(cell.Text)} is not a list of dates such as 2025-03-10; 2025-04-10.");
        var dates = (cell.Value is null ? spelt.Select(text => new Cell(text)) : [cell]).Select(Date).ToList();
        return dates.Find(date => !date.IsSuccess).Failure is { } failure
            ? failure
            : new JsonArray([.. dates.Select(date => date.Value)]);
    }

    private Result<JsonNode> RatesByDate(Cell cell)
    {
        var rates = new JsonObject();
        foreach (var entry in cell.Text.Split(ListSeparators).Where(entry => !string.IsNullOrWhiteSpace(entry)))
        {
            if (entry.Split('=', StringSplitOptions.TrimEntries) is not [var dateText, var rateText])
                return Failure.BadInput($"{UserText.Quote(entry)} is not a date and a rate such as 2025-03-10=1.08.");
            var (date, rate) = (Date(new(dateText)), Number(new(rateText), 1));
            if ((date.Failure ?? rate.Failure) is { } failure)
                return failure;
            if (!rates.TryAdd(date.Value.ToString(), rate.Value))
                return Failure.BadInput($"{date.Value} is given twice.");
        }
        return rates;
    }
}

using System.Collections.Immutable;
using System.Text.Json.Nodes;
using LsvStream.Domain.Primitives;

namespace LsvStream.Files.Tables;

/// <summary>Turns the cells of a table of trades into the JSON of their fields' types.</summary>
internal sealed class TradeCells(Table table)
{
    private static readonly char[] ListSeparators = [';', '|', '\n'];

    public Result<JsonNode> Read(Cell cell, int column, Type type) => type switch
    {
        _ when type == typeof(double) || type == typeof(int) => Number(cell, column),
        _ when type == typeof(bool) => Flag(cell),
        _ when type == typeof(DateOnly) => Date(cell),
        _ when type == typeof(DateTimeOffset) => AsText(table.Cells.Time(cell), "O"),
        _ when type == typeof(CurrencyPair) => AsText(Words.ParsePair(cell.Text)),
        _ when type == typeof(ImmutableArray<DateOnly>) => Dates(cell),
        _ when type == typeof(ImmutableArray<double>) => Numbers(cell, column),
        _ when type == typeof(ImmutableSortedDictionary<DateOnly, double>) => RatesByDate(cell, column),
        _ when type == typeof(Currency) || type.IsAssignableTo(typeof(Enum)) => (JsonNode)Words.Squash(cell.Text),
        _ => (JsonNode)cell.Text,
    };

    private static Result<JsonNode> AsText<T>(Result<T> read, string? format = null) =>
        read.Then<T, JsonNode>(value => (JsonNode)((value as IFormattable)?.ToString(format, null) ?? $"{value}"));

    private static Result<JsonNode> Flag(Cell cell) => Words.Squash(cell.Text) switch
    {
        "true" or "yes" or "y" or "1" => (JsonNode)true,
        "false" or "no" or "n" or "0" => (JsonNode)false,
        _ => Failure.BadInput($"{UserText.Quote(cell.Text)} is not true or false."),
    };

    private static string[] Entries(Cell cell) =>
        cell.Text.Split(ListSeparators, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    private static Result<JsonNode> ListOf(IEnumerable<Result<JsonNode>> entries)
    {
        var list = new JsonArray();
        foreach (var entry in entries)
        {
            if (!entry.IsSuccess)
                return entry;
            list.Add(entry.Value);
        }
        return list;
    }

    private Result<JsonNode> Number(Cell cell, int column)
    {
        if (Words.Squash(table.Header.Names[column]).Contains("pips", StringComparison.Ordinal))
            return Failure.BadInput("a term cannot be in pips: give it in units of the exchange rate.");
        return table.Cells.Number(cell).Then<Amount, JsonNode>(amount => double.IsFinite(amount.Value)
            ? (JsonNode)amount.AsDecimal(table.Header.Divisor(column) ?? 1)
            : Failure.BadInput("the number is not finite."));
    }

    private Result<JsonNode> Numbers(Cell cell, int column) => cell.Value is null
        ? ListOf(Entries(cell).Select(entry => Number(new(entry), column)))
        : ListOf([Number(cell, column)]);

    private Result<JsonNode> Date(Cell cell) => AsText(table.Cells.Date(cell), "O");

    private Result<JsonNode> Dates(Cell cell)
    {
        if (cell.Value is not null)
            return ListOf([Date(cell)]);

        // Anything between the dates but punctuation would be a date that was misspelt, and so silently dropped.
        var spelt = DateText.FindAll(cell.Text).ToList();
        return Words.Squash(string.Concat(spelt)) == Words.Squash(cell.Text)
            ? ListOf(spelt.Select(text => Date(new(text))))
            : Failure.BadInput($"{UserText.Quote(cell.Text)} is not a list of dates such as 2025-03-10; 2025-04-10.");
    }

    private Result<JsonNode> RatesByDate(Cell cell, int column)
    {
        var rates = new JsonObject();
        foreach (var entry in Entries(cell))
        {
            if (entry.Split('=', StringSplitOptions.TrimEntries) is not [var dateText, var rateText])
                return Failure.BadInput($"{UserText.Quote(entry)} is not a date and a rate such as 2025-03-10=1.08.");
            var date = Date(new(dateText));
            var rate = Number(new(rateText), column);
            if ((date.Failure ?? rate.Failure) is { } failure)
                return failure;
            if (!rates.TryAdd(date.Value.ToString(), rate.Value))
                return Failure.BadInput($"{date.Value} is given twice.");
        }
        return rates;
    }
}

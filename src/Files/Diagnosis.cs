using LsvStream.Domain.Primitives;
using LsvStream.Files.Names;
using LsvStream.Files.Tables;

namespace LsvStream.Files;

/// <summary>
/// Says why a sheet could not be read: the columns that it has, what each was taken for, and what it lacks.
/// </summary>
internal static class Diagnosis
{
    private const int RowsToTry = 200;
    private const int MaxColumnsNamed = 16;

    private const string Cure = "Give a column its meaning with --map, as in --map \"vol_rr=25RR\"";

    public static FailureException Of(string name, IEnumerable<Sheet> sheets, ColumnMap map)
    {
        var headers =
            from sheet in sheets
            from row in Enumerable.Range(0, Math.Min(RowsToTry, sheet.Rows.Count))
            select Header.At(sheet.Rows, row, map);
        var likeliest = headers.OfType<Header>()
            .Where(header => header.Sample is [var first, ..] && first.Filled.Any(cell => cell.IsNumberOrDate))
            .MaxBy(header => header.Names.Count(column => column.Length > 0));
        return likeliest is null
            ? new Place(name).Error(
                "No header row was found: no row of words stands over rows of numbers. Separate columns with commas, "
                + "semicolons, tabs, bars or spaces, and name them, or number them as in --map 1=tenor --map 2=ATM.")
            : Of(likeliest);
    }

    /// <summary>
    /// The refusal of a table of trades that lacks a column which every trade needs; null if it has them.
    /// </summary>
    public static FailureException? OfTrades(Header header)
    {
        List<string> missing = [];
        if (!header.HasAny("product"))
            missing.Add("product");
        if (header.PairColumn < 0)
            missing.Add("pair");
        return missing.Count == 0
            ? null
            : header.Place.Error(
                $"This looks like a table of trades, but it has no column for {string.Join(" or ", missing)}. "
                + $"It has {Seen(header, Enumerable.Range(0, header.Names.Length))}. --map can rename a column.");
    }

    private static FailureException Of(Header header)
    {
        var meanings = Enumerable.Range(0, header.Names.Length).Where(column => header.Names[column].Length > 0)
            .ToDictionary(column => column, column => MeaningOf(header, column));
        var understood = meanings.Where(column => column.Value is not null).Take(MaxColumnsNamed)
            .Select(column => $"{UserText.Quote(header.Names[column.Key])} as {column.Value}").ToList();
        var unknown = meanings.Where(column => column.Value is null).Select(column => column.Key).ToList();
        var isChain = header.HasAny("strike", "strikeprice")
            && header.Sample[0][header.IndexOf("strike", "strikeprice")]
            .IsNumberOrDate;
        return header.Place.Error(
            (isChain
                ? "Options by strike or by premium are not read: give vols by delta, such as ATM, 25RR and 25BF."
                : "The table cannot be read as it is.")
            + $" Understood: {(understood.Count > 0 ? string.Join(", ", understood) : "no column")}."
            + (unknown.Count > 0 ? $" Not understood: {Seen(header, unknown)}." : "")
            + (isChain ? "" : $" Missing: {string.Join("; ", Missing(header))}. {Cure}."));
    }

    private static string Seen(Header header, IEnumerable<int> columns) => string.Join(
        ", ", columns.Select(column => header.Names[column]).Where(name => name.Length > 0).Take(MaxColumnsNamed)
            .Select(name => UserText.Quote(name)));

    private static string? MeaningOf(Header header, int column)
    {
        var name = header.Names[column];
        if (SeriesName.Parse(name) is { } series)
            return series.Measure == Measure.Vol ? $"the vol {series.Pillar}" : $"{series.Measure}".ToLowerInvariant();
        return header.Key(column) switch
        {
            "tenor" or "term" or "maturity" => "the tenor",
            "currency" or "ccy" => "the currency",
            "type" or "pillar" or "voltype" => $"the {header.Key(column)}",
            "expiry" or "expirydate" => "the expiry",
            _ when Header.IsDateKey(header.Key(column)) => "the date",
            _ when Header.IsPairKey(header.Key(column)) => "the pair",
            _ => SeriesName.IsBarePrice(name) ? "a price" : null,
        };
    }

    private static IEnumerable<string> Missing(Header header)
    {
        bool Mentions(params string[] words) => header.Names.Any(name =>
            Array.Exists(words, word => name.Contains(word, StringComparison.OrdinalIgnoreCase)));

        if (!header.Sample.Exists(row => row.Filled.Any(cell => Words.ParseTenor(cell.Text).IsSuccess)))
            yield return "a tenor column, with tenors such as 3M and 1Y (for numbers of years, map it to years)";
        yield return "the type of each price, from a type or pillar column, a ticker, or a name such as ATM or USD "
            + "depo";
        var isOfRates = Mentions("swap", "depo", "zero", "ois", "discount", "cap");
        if (isOfRates && !header.HasAny("currency", "ccy"))
            yield return "the currency of the rates, as in USD swap";
        if (isOfRates && Mentions("vol") && !header.HasAny("voltype"))
            yield return "the vol type of the caps, as in USD normal cap or USD black cap";
    }
}

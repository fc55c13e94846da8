using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Files.Names;
using LsvStream.Files.Tables;

namespace LsvStream.Files.Grids;

/// <summary>
/// A table with a price a row, named by a ticker or by a label such as <c>25D P</c> beside its tenor.
/// </summary>
internal static class LongTable
{
    private const int MaxLabelsNamed = 8;

    /// <summary>A table with the fields of a quote message is left to its own reader.</summary>
    public static bool Recognises(Header header) =>
        !header.HasAny("pillar", "voltype") && !HasQuoteTypes(header) && LabelsOf(header) is not null;

    public static void Read(Table table, EarlierGrids above)
    {
        var labels = LabelsOf(table.Header)!;
        var prices = PricesOf(table.Header, labels);
        var named = table.Body.ToDictionary(row => row, labels.SeriesOf);
        int[] taken = [.. labels.Columns, .. prices.Select(column => column.Index)];
        var layout = new GridRows(table, taken, null);
        var rows = layout.Read(
            isEntry: row => named[row] is not null,
            needsTenor: row => named[row] is { Tenor: null, Measure: not Measure.Spot });
        table.NoteIgnoredColumns([.. layout.Columns, .. taken]);
        var unknown = rows.Where(row => named[row.Row] is null).Select(row => labels.TextOf(row.Row)).ToList();
        if (unknown.Count > 0)
        {
            var some = string.Join(", ", unknown.Distinct().Take(MaxLabelsNamed).Select(text => UserText.Quote(text)));
            table.Input.Note(
                table.Header.Place,
                $"Ignored {unknown.Count} rows that name nothing known: {some}. --map can name them.");
        }
        List<GridEntry> entries =
        [
            .. from row in rows
               where named[row.Row] is not null
               select new GridEntry(row, named[row.Row]!, prices),
        ];
        new GridQuotes(table, new(table, entries), above).Read(entries);
    }

    private static bool HasQuoteTypes(Header header) =>
        header.HasAny("type", "quotetype") && header.Sample is [var first, ..]
        && first.Filled.Any(cell => QuoteTable.NamesType(cell.Text));

    private static bool IsKind(Header header, int column) =>
        header.Sample.Exists(row => Words.ParsePillar($"25{row[column].Text}").IsSuccess);

    /// <summary>One column that mostly names series, or a column of deltas with one of kinds, and prices too.</summary>
    private static Labels? LabelsOf(Header header)
    {
        var columns = Enumerable.Range(0, header.Names.Length).ToList();
        var deltas = columns.Where(column => header.Key(column) == "delta");
        IEnumerable<int[]> candidates =
        [
            .. from delta in deltas from kind in columns where IsKind(header, kind) select new[] { delta, kind },
            .. columns.Select(column => new[] { column }),
        ];
        return candidates.Select(candidate => new Labels(candidate, header.Map)).FirstOrDefault(labels =>
            2 * header.Sample.Count(row => labels.SeriesOf(row) is not null) > header.Sample.Count
            && PricesOf(header, labels).Count > 0);
    }

    /// <summary>
    /// A column that speaks of vol comes before one that is merely a price, which may be the premium.
    /// </summary>
    private static List<PriceColumn> PricesOf(Header header, Labels labels)
    {
        var bare = Enumerable.Range(0, header.Names.Length).Except(labels.Columns)
            .Where(column => SeriesName.IsBarePrice(header.Names[column])).ToList();
        var vols = bare.FindAll(column =>
            header.Key(column) is "iv" or "sigma" || header.Key(column).Contains("vol", StringComparison.Ordinal));
        return (vols.Count > 0 ? vols : bare)
            .Select(column => new PriceColumn(header, column))
            .DistinctBy(column => column.Side).ToList();
    }

    private sealed record Labels(int[] Columns, ColumnMap Map)
    {
        public string TextOf(Row row) => string.Join(' ', Columns.Select(column => row[column].Text)).Trim();

        public Series? SeriesOf(Row row)
        {
            var text = Map.Apply(TextOf(row));
            // At the money has no delta, or has 50.
            var isAtTheMoney = Columns.Length > 1
                && Array.Exists(Columns, column => Words.ParsePillar(row[column].Text) is { IsSuccess: true } pillar
                    && pillar.Value == Pillar.Atm);
            return SeriesName.Parse(isAtTheMoney ? "ATM" : text);
        }
    }
}

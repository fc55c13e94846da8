using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Files.Names;
using LsvStream.Files.Tables;

namespace LsvStream.Files.Grids;

/// <summary>Turns a table's cells into mids, as decimals.</summary>
internal sealed class GridPrices(Table table, List<GridEntry> entries)
{
    private readonly ILookup<CurrencyPair?, GridEntry> byPair = entries.ToLookup(entry => entry.Pair);
    private readonly Dictionary<CurrencyPair, VolUnits?> units = [];
    private readonly Dictionary<(CurrencyPair?, UnitFamily), VolUnits> familyUnits = [];

    /// <summary>Whether some number could be a percent or a decimal. The prices then mean nothing.</summary>
    public bool LacksUnits => units.ContainsValue(null);

    /// <summary>Null if all of the pair's numbers had units of their own.</summary>
    public VolUnits? UnitsUsed(CurrencyPair? pair) => units.GetValueOrDefault(pair.GetValueOrDefault());

    /// <summary>Null where the table has a gap.</summary>
    public double? Of(GridEntry entry)
    {
        var price = Side(entry, PriceSide.Mid) ?? Sides.Mid(Side(entry, PriceSide.Bid), Side(entry, PriceSide.Ask));
        return price?.Failure is { } failure
            ? throw entry.Place.Error($"In {entry.Columns[0].Label}, {failure.Message}")
            : price?.Value;
    }

    /// <summary>None for a gap, and two for a cell such as <c>8.4/8.6</c>.</summary>
    private static Cell[] SidesIn(Cell cell)
    {
        if (cell.IsBlank || cell.SaysMissing)
            return [];
        return cell.Text.Split('/') is [var bid, var ask] && NumberText.Recognises(bid.Trim())
            ? [new(bid.Trim()), new(ask.Trim())]
            : [cell];
    }

    private Result<double>? Side(GridEntry entry, PriceSide side)
    {
        var numbers =
            from column in entry.Columns.Where(column => column.Side == side).Take(1)
            from cell in SidesIn(entry.Row.Row[column.Index])
            select Number(cell, column, entry);
        return numbers.ToList() switch
        {
            [var one] => one,
            [var bid, var ask] => Sides.Mid(bid, ask),
            _ => null,
        };
    }

    private Result<double> Number(Cell cell, PriceColumn column, GridEntry entry) => entry.Series.IsDecimal
        ? table.Cells.Decimal(cell, () => column.Divisor ?? UnitsOf(entry)?.Divisor() ?? 1)
        : table.Cells.Plain(cell);

    private VolUnits? UnitsOf(GridEntry entry)
    {
        var pair = entry.Pair.GetValueOrDefault();
        if (!units.TryGetValue(pair, out var ofPair))
            units[pair] = ofPair = table.Input.Hints.Units ?? Infer(entry);
        if (ofPair is not { } ofRest)
            return null;
        var family = (entry.Pair, entry.Series.Family);
        if (!familyUnits.TryGetValue(family, out var known))
            familyUnits[family] = known = UnitsOfFamily(entry, ofRest);
        return known;
    }

    /// <summary>Those of the rest of the table, unless the numbers' size speaks against it.</summary>
    private VolUnits UnitsOfFamily(GridEntry entry, VolUnits ofRest)
    {
        var ofPair = byPair[entry.Pair];
        var family = BareNumbers(ofPair.Where(each => each.Series.Family == entry.Series.Family));
        if (!GridUnits.AreOutOfLine(family, BareNumbers(ofPair.Where(each => each.Series.IsOutrightVol)), ofRest))
            return ofRest;
        var hasVols = ofPair.Any(each => each.Series.Measure == Measure.Vol);
        var stated = table.Input.Hints.Units ?? entry.Series.UsualUnits
            ?? (!hasVols && new GridTitle(table).SaysPercent ? VolUnits.Percent : null);
        stated ??= IsRateOfReleaseOne(entry) ? ofRest : null;
        var example = family.MaxBy(number => Math.Abs(number.Value));
        var doubt = $"{example.Value} in {example.Entry.Columns[0].Label}";
        var word = EnumWords<VolUnits>.Of(ofRest);
        if (stated is null)
        {
            var isFly = example.Entry.Series.Pillar.Kind == PillarKind.Butterfly;
            var meaning = isFly ? " A butterfly is a strangle's vol less the ATM vol." : "";
            throw example.Entry.Place.Error(
                $"The table is in {word}s, but by its size {doubt} may not be.{meaning} "
                + $"If it is in {word}s, give --units {word}. "
                + "If not, add its unit to the name, as in --map \"r_dom=r_dom decimal\" or --map \"25RR=25RR %\".");
        }
        if (hasVols && entry.Series.UsualUnits is null)
            table.Input.Note(example.Entry.Place, $"Took {doubt} for a {word}, although its size leaves a doubt.");
        return stated.Value;
    }

    /// <summary>Release 1.0 read such a column in its vols' unit, rightly in years of low rates.</summary>
    private bool IsRateOfReleaseOne(GridEntry entry) =>
        entry.Series is { Measure: Measure.Deposit or Measure.Zero, Currency: not null, Tenor: null }
        && byPair[entry.Pair].Any(each => each.Series.Measure == Measure.Vol && each.Row == entry.Row);

    /// <summary>By the pair's vols, which its rates follow; or with no vols, by the rates.</summary>
    private VolUnits? Infer(GridEntry entry)
    {
        var ofPair = byPair[entry.Pair].ToList();
        var saysPercent = new GridTitle(table).SaysPercent
            || ofPair.SelectMany(each => each.Columns).Any(column => column.SaysPercent);
        var inferred = ofPair.Exists(each => each.Series.Measure == Measure.Vol)
            ? GridUnits.OfVols(BareNumbers(ofPair.Where(each => each.Series.IsOutrightVol)), entry.Pair, saysPercent)
            : GridUnits.OfRates(BareNumbers(ofPair.Where(each => each.Series.IsRate)), saysPercent);
        return inferred ?? entry.Series.UsualUnits;
    }

    private List<BareNumber> BareNumbers(IEnumerable<GridEntry> of) =>
    [
        .. from entry in of
           from column in entry.Columns
           where column.Side != PriceSide.Spread && column.Divisor is null
           from cell in SidesIn(entry.Row.Row[column.Index])
           let amount = table.Cells.Number(cell, isSmall: true)
           where amount is { IsSuccess: true, Value.HasUnit: false }
           select new BareNumber(amount.Value.Value, entry),
    ];
}

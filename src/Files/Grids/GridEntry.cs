using LsvStream.Domain.Primitives;
using LsvStream.Files.Names;
using LsvStream.Files.Tables;

namespace LsvStream.Files.Grids;

/// <summary>A column of prices, and what its name says of them.</summary>
internal sealed class PriceColumn(Header header, int index)
{
    public int Index => index;

    public PriceSide Side { get; } = SeriesName.SideOf(header.Names[index]);

    public double? Divisor { get; } = header.Divisor(index);

    public bool SaysPercent { get; } = header.SaysPercent(index);

    public string Label => header.Label(index);
}

/// <summary>One row of a table, with the market that it belongs to as far as that is known.</summary>
/// <param name="Row">Its cells.</param>
/// <param name="Pair">Null if neither the file nor a flag gives one.</param>
/// <param name="Time">Null likewise.</param>
/// <param name="Tenor">Null in a row of spot, and where the names give the tenors.</param>
/// <param name="Expiry">The options' expiry date, if the row has one.</param>
internal sealed record GridRow(Row Row, CurrencyPair? Pair, DateTimeOffset? Time, Tenor? Tenor, DateOnly? Expiry);

/// <summary>One price that a table may hold: which series, in which row, and in which of its cells.</summary>
internal sealed record GridEntry(GridRow Row, Series Series, IReadOnlyList<PriceColumn> Columns)
{
    public Place Place => Row.Row.Place;

    public CurrencyPair? Pair => Series.Pair ?? Row.Pair;

    public Tenor? Tenor => Series.Tenor ?? Row.Tenor;

    /// <summary>A rate's currency, or the one that an option is on. Null where that needs the pair.</summary>
    public Currency? Currency =>
        Series.Currency ?? (Series.Side == PairSide.Domestic ? Pair?.Domestic : Pair?.Foreign);
}

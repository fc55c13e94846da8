using System.Globalization;
using System.Text;
using System.Text.Json;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.Quant.Markets;

namespace LsvStream.Quant.Tests.Markets;

/// <summary>Builds a market from rows such as <c>"1M=8.2 3M=8.0"</c>. Rates and vols are in percent.</summary>
internal sealed class Desk(string pair = "EURUSD", string settings = "{}")
{
    public CurrencyPair Pair { get; } = CurrencyPair.Parse(pair).Value;

    public ModelSettings Settings => SettingsJson.Parse(Encoding.UTF8.GetBytes(settings)).Value.For(Pair);

    /// <summary>The time of the quotes that are added from now on.</summary>
    public DateTimeOffset Time { get; set; } = new(2025, 2, 10, 16, 0, 0, TimeSpan.Zero);

    public List<Quote> Quotes { get; } = [];

    public static DateOnly Date(string text) => DateOnly.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>A desk that has a spot and flat curves, and lacks only vols. The settings are the pair's.</summary>
    public static Desk Flat(string pair = "EURUSD", string settings = "{}") =>
        new Desk(pair, $$$"""{"pairs":{"{{{pair}}}":{{{settings}}}}}""")
            .Spot(1.1).Rates("zero", pair[3..], "30Y=4").Rates("zero", pair[..3], "30Y=2");

    public Desk Add(params IEnumerable<Quote> quotes)
    {
        Quotes.AddRange(quotes);
        return this;
    }

    public Desk After(double hours)
    {
        Time = Time.AddHours(hours);
        return this;
    }

    public Desk Spot(double rate) => Add(new FxSpotQuote(Time, Pair, rate));

    public Desk Rates(string type, string code, string row) => Add(Cells(row).Select<Cell, Quote>(cell =>
    {
        var currency = Currency.Parse(code).Value;
        var tenor = Tenor.Parse(cell.Name).Value;
        return type switch
        {
            "deposit" => new DepositQuote(Time, currency, tenor, cell.Value / 100),
            "swap" => new SwapQuote(Time, currency, tenor, cell.Value / 100),
            _ => new ZeroQuote(Time, currency, tenor, cell.Value / 100),
        };
    }));

    public Desk Caps(
        string code, string row, CapVolType type = CapVolType.Normal, double? strike = null, double? shift = null) =>
        Add(Cells(row).Select(cell =>
            new CapQuote(Time, Currency.Parse(
                code).Value, Tenor.Parse(cell.Name).Value, type, cell.Value / 100, strike, shift)));

    public Desk Points(string row) =>
        Add(Cells(row).Select(cell => new FxForwardQuote(Time, Pair, Tenor.Parse(cell.Name).Value, cell.Value)));

    public Desk Atms(string row) =>
        Add(Cells(row).Select(
            cell => new FxVolQuote(Time, Pair, Tenor.Parse(cell.Name).Value, Pillar.Atm, cell.Value / 100)));

    /// <summary>The same pillars at each of the tenors.</summary>
    public Desk Smiles(string tenors, string row, string? expiry = null) => Add(
        from tenor in tenors.Split(' ')
        from cell in Cells(row)
        select new FxVolQuote(
            Time, Pair, Tenor.Parse(tenor).Value, Pillar.Parse(cell.Name)
                .Value, cell.Value / 100, expiry is null ? null : Date(expiry)));

    public Result<ResolvedMarket> TryResolve(MarketResolver? resolver = null) =>
        (resolver ?? new(Pair, Settings)).Resolve(new StandingQuotes(Quotes).For(Pair));

    public ResolvedMarket Resolve(MarketResolver? resolver = null) => TryResolve(resolver).Value;

    private static IEnumerable<Cell> Cells(string row) => row.Split(' ')
        .Select(cell => cell.Split('='))
        .Select(cell => new Cell(cell[0], double.Parse(cell[1], CultureInfo.InvariantCulture)));

    private sealed record Cell(string Name, double Value);
}

internal static class MarketReading
{
    /// <summary>The message of the only warning with this code.</summary>
    public static string Warning(this ResolvedMarket market, string code) =>
        Assert.Single(market.Warnings, warning => warning.Code == code).Message;

    public static string Tenors(this ResolvedMarket market) =>
        string.Join(' ', market.Smiles.Select(smile => smile.Tenor));

    public static string Pillars(this ResolvedMarket market, string tenor) =>
        string.Join(' ', market.Smiles.Single(smile => $"{smile.Tenor}" == tenor).Points.Select(point => point.Pillar));

    public static double Forward(this ResolvedMarket market, double time) =>
        market.Spot * market.Foreign.Curve.Discount(time) / market.Domestic.Curve.Discount(time);

    /// <summary>Every number and warning in full, so that two markets compare to the last bit.</summary>
    public static string Dump(this ResolvedMarket market) => JsonSerializer.Serialize(market);
}

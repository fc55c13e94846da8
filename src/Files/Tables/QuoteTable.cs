using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Trades;

namespace LsvStream.Files.Tables;

/// <summary>A table with a quote a row, whose columns are the fields of a quote message.</summary>
internal sealed class QuoteTable
{
    private readonly Table table;
    private readonly HashSet<int> used = [];
    private readonly int type, time, date, currency, pair, tenor, pillar, volType, expiry;
    private readonly int rate, vol, points, strike, shift, value, bid, ask;
    private readonly int product, lower, upper, payoutCurrency, payAt, price, spot;

    private QuoteTable(Table table)
    {
        this.table = table;
        time = table.Header.TimeColumn;
        date = table.Header.DateColumn;
        pair = table.Header.PairColumn;
        used.UnionWith([time, date, pair]);
        type = Find("type", "quotetype");
        currency = Find("currency", "ccy");
        tenor = Find("tenor", "term", "maturity");
        pillar = Find("pillar");
        volType = Find("voltype");
        expiry = Find("expiry", "expirydate");
        rate = Find("rate");
        vol = Find("vol", "volatility");
        points = Find("points");
        strike = Find("strike");
        shift = Find("shift");
        value = Find("value", "mid", "quote");
        bid = Find("bid");
        ask = Find("ask", "offer");
        product = Find("product");
        lower = Find("lower", "lowerbarrier");
        upper = Find("upper", "upperbarrier");
        payoutCurrency = Find("payoutcurrency");
        payAt = Find("payat");
        price = Find("price");
        spot = HasTouches(table.Header) ? Find("spot") : -1;
    }

    /// <summary>Points beside their spot are a sheet of forwards, which has more than one quote a row.</summary>
    public static bool Recognises(Header header) =>
        (header.HasAny("type", "quotetype", "pillar", "currency", "ccy", "voltype")
            || (header.HasAny("pair") && !header.HasAny("spot", "outright")))
        && header.HasAny("rate", "vol", "volatility", "points", "value", "mid", "quote", "bid")
        && !header.Names.Any(name => Words.Squash(name).StartsWith("atm", StringComparison.Ordinal));

    /// <summary>Touch quotes have a product and barriers, as trades do, but a price and no notional or id.</summary>
    public static bool HasTouches(Header header) =>
        header.HasAny("product")
        && header.HasAny("tenor", "term", "maturity")
        && header.HasAny("price", "value", "mid", "quote", "bid")
        && !header.HasAny("notional", "id", "tradeid");

    public static bool NamesType(string text) => Words.Squash(text) is "fxfixing" or "fixing" or "depo"
        || EnumWords<QuoteType>.Parse(Words.Squash(text)).IsSuccess;

    public static void Read(Table table)
    {
        var reader = new QuoteTable(table);
        table.NoteIgnoredColumns(reader.used);
        // In a table of quotes no entry starts with #, so such a row is commented out, unless it is #N/A, #REF! or
        // #VALUE!.
        foreach (var row in table.Entries()
            .Where(row => row[reader.type].Text is not ['#', not ('N' or 'R' or 'V'), ..]))
        {
            if (Words.Squash(row[reader.type].Text) is "fxfixing" or "fixing")
                table.Input.Add(reader.ReadFixing(row));
            else
                table.Input.AddFromTable(reader.ReadQuote(row), row.Place);
        }
    }

    private int Find(params ReadOnlySpan<string> keys)
    {
        var column = table.Header.IndexOf(keys);
        used.Add(column);
        return column;
    }

    private Quote ReadQuote(Row row)
    {
        var kind = TypeOf(row);
        var fields = new QuoteFields
        {
            Type = kind,
            Time = table.TimeOf(row, time, date) ?? table.Input.HintedTime()
                ?? throw row.Place.Error("The quote has no time. Add a column of times or dates, or give --date."),
            Currency = Word(row[currency], Words.ParseCurrency),
            Pair = Word(row[pair], Words.ParsePair) ?? table.Input.Hints.Pair,
            Tenor = Word(row[tenor], Words.ParseTenor),
            Pillar = Word(row[pillar], Words.ParsePillar),
            VolType = Word(row[volType], text => EnumWords<CapVolType>.Parse(Words.Squash(text))),
            Expiry = Word(row[expiry], _ => table.Cells.Date(row[expiry])),
            Rate = Price(row, rate, isDecimal: kind is not { IsSuccess: true, Value: QuoteType.FxSpot }),
            Vol = Price(row, vol, isDecimal: true),
            Points = Price(row, points, isDecimal: false),
            Strike = Words.Squash(row[strike].Text) == "atm" ? null : Number(row, strike, isDecimal: true),
            Shift = Number(row, shift, isDecimal: true),
            Product = Word(row[product], text => EnumWords<TouchProduct>.Parse(Words.Squash(text))),
            Lower = Number(row, lower, isDecimal: false),
            Upper = Number(row, upper, isDecimal: false),
            PayoutCurrency = Word(row[payoutCurrency], Words.ParseCurrency) ?? Word(row[currency], Words.ParseCurrency),
            PayAt = Word(row[payAt], EnumWords<PaymentTime>.Parse),
            TouchPrice = Price(row, price, isDecimal: true),
            Spot = Number(row, spot, isDecimal: false),
        };
        return row.Place.Take(fields.ToQuote());
    }

    private Fixing ReadFixing(Row row)
    {
        var fixing = new Fixing(
            row.Place.Take(Words.ParsePair(row[pair].Text)),
            row.Place.Take(table.Cells.Date(row[date].IsBlank ? row[time] : row[date])),
            row.Place.Take(Price(row, rate, isDecimal: false) ?? Failure.BadInput("The fixing has no \"rate\".")));
        return row.Place.Take(FixingJson.Parse(FixingJson.Serialize(fixing)));
    }

    /// <summary>With no column of types, a pillar, points, vol type or product tells it. A rate does not.</summary>
    private Result<QuoteType>? TypeOf(Row row) => Words.Squash(row[type].Text) switch
    {
        "" when type >= 0 => (Result<QuoteType>?)null,
        "" when !row[pillar].IsBlank => QuoteType.FxVol,
        "" when !row[points].IsBlank => QuoteType.FxForward,
        "" when !row[volType].IsBlank => QuoteType.Cap,
        "" when !row[product].IsBlank => QuoteType.FxTouch,
        "" => null,
        "depo" => QuoteType.Deposit,
        "spot" => QuoteType.FxSpot,
        "forward" or "fwd" => QuoteType.FxForward,
        var word => EnumWords<QuoteType>.Parse(word),
    };

    private static Result<T>? Word<T>(Cell cell, Func<string, Result<T>> parse) =>
        cell.IsBlank || cell.SaysMissing ? (Result<T>?)null : parse(cell.Text);

    /// <summary>
    /// The quote's main number: in its own column, or a column of values, or halfway from bid to ask.
    /// </summary>
    private Result<double>? Price(Row row, int column, bool isDecimal) =>
        Number(row, column, isDecimal) ?? Number(row, value, isDecimal)
        ?? Sides.Mid(Number(row, bid, isDecimal), Number(row, ask, isDecimal));

    private Result<double>? Number(Row row, int column, bool isDecimal) => Word(row[column], _ => isDecimal
        ? table.Cells.Decimal(row[column], () => table.Header.Divisor(column) ?? table.Input.Hints.Units?.Divisor()
            ?? 1)
        : table.Cells.Plain(row[column]));
}

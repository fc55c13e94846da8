namespace LsvStream.Domain.Trades;

/// <summary>Tells a name that reads like a term of a trade from a desk's label.</summary>
/// <remarks>A term taken for a label would price the wrong trade, so doubt goes to the term.</remarks>
internal static class TermWords
{
    /// <summary>Shorter names are too often one slip from an ordinary word.</summary>
    private const int ShortestMisspeltName = 5;

    /// <summary>A name that starts with one of these is about the deal's paperwork, which no mark includes.</summary>
    private static readonly string[] LabelStarts =
        ["book", "counterparty", "cpty", "client", "customer", "trader", "sales", "comment", "premium", "portfolio"];

    /// <summary>A name that ends in one of these only describes something, such as <c>fixingSource</c>.</summary>
    private static readonly string[] LabelEnds =
    [
        "id", "ref", "reference", "comment", "comments", "note", "notes", "description", "name", "desk", "book",
        "source", "system", "owner", "account", "instructions", "by", "user", "topic", "agent", "location",
    ];

    /// <summary>Terms wherever they stand in a name.</summary>
    private static readonly string[] Stems =
    [
        "barrier", "knock", "rebate", "strike", "leverag", "gearing", "notional", "nominal", "payout", "payoff",
        "expir", "maturit", "fixing", "coupon", "pivot", "window", "digital", "binary", "callab", "cancellab",
        "putable", "puttable", "trigger", "touch", "deliver", "averag", "bermud", "quanto", "target", "accru",
        "amorti", "monitor", "observ", "exercis", "redemp", "multiplier", "participation", "lookback", "extendib",
        "payat", "paidat", "payon", "athit", "onhit", "buysell", "buyorsell", "longshort", "callput", "putcall",
        "cutoff", "cuttime", "settlementdate", "settledate", "settlementc", "settlec", "valuedate", "enddate",
    ];

    /// <summary>Terms as a word of a name, or as the start of a name with no capitals to part it.</summary>
    private static readonly string[] Starts = ["upper", "lower", "payment", "american", "european", "asian"];

    /// <summary>Terms only as a whole word, since they hide in other words.</summary>
    private static readonly string[] Words =
    [
        "ko", "ki", "eki", "eko", "aki", "kiko", "dko", "dki", "rko", "rki", "cap", "capped", "floor", "floored",
        "cut", "side", "hit", "pay", "pays", "call", "put", "buy", "sell", "bought", "sold", "direction", "amount",
        "quantity", "qty", "schedule", "frequency", "legs",
    ];

    /// <summary>Terms only as the whole name.</summary>
    private static readonly string[] Names =
    [
        "bs", "cp", "pc", "long", "short", "islong", "isshort", "position", "style", "optionstyle", "size", "level",
        "up", "down", "ratio", "factor", "terms", "features", "currency", "ccy", "principal", "kolevel", "kilevel",
        "ekilevel", "iscall", "isput", "isbuy", "issell", "end", "bonus",
    ];

    public static bool ReadsLikeATerm(string name, Product product)
    {
        var key = FieldName.Key(name);
        var words = FieldName.Words(name);
        if (words.Length == 0 || LabelStarts.Any(key.StartsWith) || LabelEnds.Contains(words[^1]))
            return false;
        return Stems.Any(key.Contains)
            || words.Any(word => Words.Contains(word) || Starts.Any(word.StartsWith))
            || Names.Contains(key)
            || Misspelt(key, product) is not null;
    }

    /// <summary>The product's field that the key is one slip from, if any.</summary>
    public static string? Misspelt(string key, Product product) => product.Shape.Properties
        .Select(field => field.Name)
        .Where(name => name.Length >= ShortestMisspeltName && name != TradeLabels.Field)
        .FirstOrDefault(name => FieldName.AreOneSlipApart(key, FieldName.Key(name)));
}

namespace LsvStream.Domain.Trades;

/// <summary>Tells a name that reads like a term of a trade from a desk's label.</summary>
/// <remarks>A term taken for a label would price the wrong trade, so doubt goes to the term.</remarks>
internal static class TermWords
{
    /// <summary>Shorter names are too often one slip from an ordinary word.</summary>
    private const int ShortestMisspeltName = 5;

    /// <summary>A name that starts with one of these is about the deal's paperwork, which no mark includes.</summary>
    private static readonly string[] LabelStarts = ["sales", "comment", "premium"];

    /// <summary>So is a name that starts with a party, unless it goes on to give that party's side.</summary>
    private static readonly string[] Parties =
        ["book", "counterparty", "cpty", "client", "customer", "trader", "portfolio"];

    /// <summary>What says who is long, wherever it stands in a name.</summary>
    private static readonly string[] SideStems =
    [
        "buysell", "buyorsell", "sellbuy", "longshort", "longorshort", "shortlong", "shortorlong", "positiontype",
    ];

    /// <summary>The same, as all that follows a party.</summary>
    private static readonly string[] SideNames = ["side", "direction", "position", "bs", "buys", "sells"];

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
        "payat", "paidat", "payon", "athit", "onhit", "callput", "putcall", "callorput", "putorcall",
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
        if (IsPlainlyALabel(name))
            return false;
        if (Array.Find(Parties, key.StartsWith) is { } party)
            return SideStems.Any(key.Contains) || SideNames.Contains(key[party.Length..]);
        return Stems.Any(key.Contains)
            || SideStems.Any(key.Contains)
            || words.Any(word => Words.Contains(word) || Starts.Any(word.StartsWith))
            || Names.Contains(key)
            || Misspelt(key, product) is not null;
    }

    /// <summary>Whether the name is a label's, whatever its value.</summary>
    public static bool IsPlainlyALabel(string name)
    {
        var key = FieldName.Key(name);
        return FieldName.Words(name) is not [.., var last]
            || LabelEnds.Contains(last)
            || LabelStarts.Any(key.StartsWith)
            || Parties.Contains(key);
    }

    /// <summary>Whether the name is about a party, whose side may be the opposite of the desk's.</summary>
    public static bool IsOfAParty(string name) => Parties.Any(FieldName.Key(name).StartsWith);

    /// <summary>The product's field that the key is one slip from, if any.</summary>
    public static string? Misspelt(string key, Product product) => product.Shape.Properties
        .Select(field => field.Name)
        .Where(name => name.Length >= ShortestMisspeltName && name != TradeLabels.Field)
        .FirstOrDefault(name => FieldName.AreOneSlipApart(key, FieldName.Key(name)));
}

using System.Collections.Immutable;
using System.Text;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Trades;
using LsvStream.Files.Names;

namespace LsvStream.Files;

/// <summary>
/// Gathers what the readers of every format find, and applies the checks and hints that they all share.
/// </summary>
internal sealed class InputCollector
{
    /// <summary>Few enough that the message fits Kafka's default limit of 1 MB.</summary>
    public const int MaxQuotesInMessage = 4000;

    private const int MaxNotes = 50;

    /// <summary>Enough for a file that gives local times from the far side of the world.</summary>
    private static readonly TimeSpan AllowedLead = TimeSpan.FromDays(1);

    /// <summary>Inside the FX day of the same date all year round.</summary>
    private static readonly TimeOnly TimeOfBareDate = new(16, 0);

    private readonly List<ImmutableArray<Quote>> messages = [];
    private readonly List<Quote> message = [];
    private readonly List<Trade> trades = [];
    private readonly List<Fixing> fixings = [];
    private readonly List<string> notes = [];
    private readonly FileHints hints;
    private readonly DateTimeOffset now;
    private readonly DerivedQuotes derived;
    private int ofOtherPairs;
    private int tooLate;
    private bool dateHintUsed;

    public InputCollector(FileHints hints, DateTimeOffset now)
    {
        this.hints = hints;
        this.now = now;
        derived = new(hints, notes.Add);
        Map = new(hints.Renamings);
    }

    public FileHints Hints => hints;

    public ColumnMap Map { get; }

    /// <summary>The names of the sheets of every workbook so far.</summary>
    public List<string> SheetsSeen { get; } = [];

    /// <summary>How many quotes, trades and fixings have been read, whether wanted or not.</summary>
    public int Count { get; private set; }

    /// <summary>Whether the file now being read is in some legacy code page.</summary>
    public bool EncodingIsGuessed { get; set; }

    /// <summary>The time of a quote that has only a date. Today's are not put ahead of the live quotes.</summary>
    public DateTimeOffset TimeOn(DateOnly date)
    {
        var time = new DateTimeOffset(date, TimeOfBareDate, TimeSpan.Zero);
        return time > now && date == FxDay.ValuationDate(now) ? now : time;
    }

    /// <summary>The time of a quote that has no date, if the user gave one.</summary>
    public DateTimeOffset? HintedTime()
    {
        dateHintUsed = true;
        return hints.Date is { } date ? TimeOn(date) : null;
    }

    public bool Wants(CurrencyPair pair) => hints.Pair is not { } wanted || wanted == pair;

    public bool Wants(Currency currency) =>
        hints.Pair is not { } wanted || wanted.Domestic == currency || wanted.Foreign == currency;

    /// <summary>Adds a quote to the open message.</summary>
    public void Add(Quote quote, Place place)
    {
        Count++;
        if (quote is FxQuote offered)
            Offer(offered, place);
        if (!(quote is FxQuote fx ? Wants(fx.Pair) : Wants(((CurrencyQuote)quote).Currency)))
            ofOtherPairs++;
        else if ((QuoteRules.Check(quote) ?? QuoteRules.CheckTime(quote, now, AllowedLead)) is { } failure)
            throw place.Error(failure.Message);
        else if (IsTooLate(quote.Time))
            tooLate++;
        else
            message.Add(quote);
    }

    /// <summary>Keeps a quote, wanted or not, in case it implies one that a pair lacks.</summary>
    public void Offer(FxQuote quote, Place place)
    {
        if (!IsTooLate(quote.Time) && QuoteRules.Check(quote) is null)
            derived.Offer(quote, place);
    }

    public void Add(Outright outright)
    {
        Count++;
        if (Wants(outright.Pair) && !IsTooLate(outright.Time))
            derived.Offer(outright);
    }

    /// <summary>Adds a quote from a table, where neighbours with one time take effect together.</summary>
    public void AddFromTable(Quote quote, Place place)
    {
        if (message is [.., var last] && last.Time != quote.Time)
            EndMessage();
        Add(quote, place);
    }

    public void EndMessage()
    {
        messages.AddRange(message.Chunk(MaxQuotesInMessage).Select(chunk => chunk.ToImmutableArray()));
        message.Clear();
    }

    public void Add(Trade trade, Place place)
    {
        // Numbers and keywords are the same in every code page, but an id is a key that must be kept exactly.
        if (EncodingIsGuessed && !Ascii.IsValid(trade.Id))
            throw place.Error(
                "The id is not ASCII, and the file does not say how it is encoded. Save the file as UTF-8.");
        AddIfWanted(trades, trade, trade.Pair);
    }

    public void Add(Fixing fixing) => AddIfWanted(fixings, fixing, fixing.Pair);

    public void Note(Place place, string text) => notes.Add($"{place}: {text}");

    public InputData Finish()
    {
        CheckHintsMatched();
        foreach (var together in derived.Derive().GroupBy(quote => quote.Time))
            Insert(together.Key, [.. together]);
        List<string> shown = [.. notes.Take(MaxNotes)];
        if (notes.Count > MaxNotes)
            shown.Add($"{notes.Count - MaxNotes} more notes are not shown.");
        if (ofOtherPairs > 0)
            shown.Add($"Left out {ofOtherPairs} entries that do not concern {hints.Pair}.");
        if (tooLate > 0)
            shown.Add($"Left out {tooLate} quotes after {hints.Until:O}.");
        if (hints.Date is not null && !dateHintUsed)
            shown.Add("--date was not used, since every quote has its own. To stop at a day, use --until.");
        var data = new InputData([.. messages], [.. trades], [.. fixings], [.. shown]);
        return hints.Spot is { } spot ? data.WithSpotTick(SpotQuote(data, spot)) : data;
    }

    private bool IsTooLate(DateTimeOffset time) => FxDay.ValuationDate(time) > hints.Until;

    /// <summary>A misspelt name would leave the file read as if the flag had not been given.</summary>
    private void CheckHintsMatched()
    {
        if (Map.Unmatched.FirstOrDefault() is { } unmatched)
            throw new Place("--map").Error($"No column or label is called {UserText.Quote(unmatched.Name)}.");
        if (hints.Sheets.Except(SheetsSeen, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } absent)
        {
            var seen = string.Join(", ", SheetsSeen.Take(MaxNotes).Select(name => UserText.Quote(name)));
            var choice = SheetsSeen.Count > 0 ? $"The sheets are {seen}." : "None of the files is a workbook.";
            throw new Place("--sheet").Error($"There is no sheet {UserText.Quote(absent)}. {choice}");
        }
    }

    /// <summary>Puts derived quotes in the last message of their time, or else in their place in the order.</summary>
    private void Insert(DateTimeOffset time, ImmutableArray<Quote> quotes)
    {
        var failures = quotes.Select(quote => QuoteRules.Check(quote) ?? QuoteRules.CheckTime(quote, now, AllowedLead));
        if (failures.OfType<Failure>().FirstOrDefault() is { } failure)
            throw new FailureException(failure);
        var last = messages.FindLastIndex(each => each[0].Time <= time);
        if (last >= 0 && messages[last][0].Time == time && messages[last].Length + quotes.Length <= MaxQuotesInMessage)
            messages[last] = messages[last].AddRange(quotes);
        else
            messages.InsertRange(last + 1, quotes.Chunk(MaxQuotesInMessage).Select(chunk => chunk.ToImmutableArray()));
    }

    private FxSpotQuote SpotQuote(InputData data, double spot)
    {
        var market = data.Market(hints.Pair).Value;
        var time = market.Quotes.Max(quote => (DateTimeOffset?)quote.Time) ?? HintedTime()
            ?? throw new Place("--spot").Error($"The files hold no quotes for {market.Pair}.");
        var quote = new FxSpotQuote(time, market.Pair, spot);
        return QuoteRules.Check(quote) is { } failure ? throw new Place("--spot").Error(failure.Message) : quote;
    }

    private void AddIfWanted<T>(List<T> list, T entry, CurrencyPair pair)
    {
        Count++;
        if (Wants(pair))
            list.Add(entry);
        else
            ofOtherPairs++;
    }
}

using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Quant.Markets;

/// <summary>Collects what a user should know about how the quotes were read.</summary>
internal sealed class MarketWarnings
{
    // A model document has a size limit, whatever arrives.
    private const int MaxWarnings = 200;
    private const int MaxNames = 100;

    // A failure is one line of a log.
    private const int WarningsInFailure = 5;

    private readonly List<ModelWarning> warnings = [];

    public void Add(string code, string message) => warnings.Add(new(code, message));

    public void Add(string code, Quote about, string message) =>
        warnings.Add(new(code, message) { Instrument = $"{InstrumentKey.Of(about)}" });

    public void Add(ModelWarning warning) => warnings.Add(warning);

    public void Add(MarketWarnings others) => warnings.AddRange(others.warnings);

    public void Drop(string code, Quote quote, string reason) => Drop(code, [quote], reason);

    public void Drop(string code, IReadOnlyList<Quote> quotes, string reason)
    {
        if (quotes.Count > 0)
            Add(code, $"Dropped {Names(quotes)}: {reason}.");
    }

    /// <summary>Of two quotes for one date, drops the older, or at equal times the later in a market's order.</summary>
    public bool KeepsSecond(Quote first, Quote second, string sharedDate)
    {
        var order = InstrumentKey.Order.Compare(InstrumentKey.Of(second), InstrumentKey.Of(first));
        var keepsSecond = second.Time > first.Time || (second.Time == first.Time && order <= 0);
        var kept = keepsSecond ? second : first;
        var dropped = keepsSecond ? first : second;
        if (order != 0)
            Drop(WarningCode.DuplicateQuote, dropped, $"{InstrumentKey.Of(kept)} has the same {sharedDate}");
        return keepsSecond;
    }

    public static string Names(IReadOnlyList<Quote> quotes) =>
        string.Join(", ", quotes.Take(MaxNames).Select(quote => InstrumentKey.Of(quote).ToString()))
        + (quotes.Count > MaxNames ? $" and {quotes.Count - MaxNames} more" : "");

    /// <summary>A failure has no model to carry warnings, so it repeats the last few.</summary>
    public Failure Explain(Failure failure)
    {
        var repeated = warnings.TakeLast(WarningsInFailure).Select(warning => warning.Message);
        return failure with { Message = string.Join(' ', [failure.Message, .. repeated]) };
    }

    public ImmutableArray<ModelWarning> ToImmutable()
    {
        var excess = warnings.Count - MaxWarnings;
        return excess > 0
            ? [.. warnings.Take(MaxWarnings), new(WarningCode.TooManyQuotes, $"{excess} more warnings are not shown.")]
            : [.. warnings];
    }
}

using LsvStream.Domain.Markets;
using LsvStream.Domain.Quotes;

namespace LsvStream.Ingest.Screening;

/// <summary>Where and when a quote was read. A restored one has no partition.</summary>
internal readonly record struct Origin(int Partition, DateTimeOffset ReceivedAt)
{
    public static Origin Restored => new(-1, default);

    /// <summary>Of equal times the later to arrive stands, and between partitions only timestamps tell which.</summary>
    public bool IsAfter(Origin other) => Partition != other.Partition && ReceivedAt > other.ReceivedAt;
}

/// <summary>One instrument's standing quote, and those that wait to replace it.</summary>
internal sealed class Instrument(Quote standing)
{
    public Quote Standing { get; set; } = standing;

    public Origin Origin { get; set; } = Origin.Restored;

    /// <summary>In order of arrival.</summary>
    public List<HeldQuote> Held { get; } = [];

    /// <summary>Whether these are points, or a touch, that came with no spot, so that Ingest chooses it.</summary>
    public bool NeedsTie { get; set; }
}

/// <summary>The instruments of one pair or currency, but for spot. Not thread-safe.</summary>
internal sealed class QuoteBook
{
    private readonly Dictionary<InstrumentKey, Instrument> byKey = [];
    private readonly SortedList<InstrumentKey, Instrument> inOrder = new(InstrumentKey.Order);

    /// <summary>In <see cref="InstrumentKey.Order"/>.</summary>
    public IList<Instrument> Instruments => inOrder.Values;

    public IEnumerable<Quote> Quotes => Instruments.Select(instrument => instrument.Standing);

    public IEnumerable<HeldQuote> Held => Instruments.SelectMany(instrument => instrument.Held);

    /// <summary>The latest time of a standing quote.</summary>
    public DateTimeOffset Latest { get; private set; }

    /// <summary>The latest quote time that its record's timestamp bore out, which therefore is not ahead.</summary>
    public DateTimeOffset LatestOnTime { get; set; }

    /// <summary>When the owner was last quoted, or else restored, by the service's clock.</summary>
    public DateTimeOffset HeardAt { get; set; }

    public Instrument? Find(InstrumentKey key) => byKey.GetValueOrDefault(key);

    public Instrument Stand(Quote quote)
    {
        var key = InstrumentKey.Of(quote);
        if (!byKey.TryGetValue(key, out var instrument))
        {
            instrument = new(quote);
            byKey[key] = instrument;
            inOrder[key] = instrument;
        }
        var goesBack = quote.Time < instrument.Standing.Time;
        instrument.Standing = quote;
        if (goesBack)
            Latest = Quotes.Max(standing => standing.Time);
        else if (quote.Time > Latest)
            Latest = quote.Time;
        return instrument;
    }

    /// <summary>
    /// Barriers follow spot through the day, and the ones left behind would use up the pair's places.
    /// </summary>
    public void RemoveRestruck(FxTouchQuote latest)
    {
        foreach (var key in Quotes.OfType<FxTouchQuote>().Where(latest.Restrikes).Select(InstrumentKey.Of).ToList())
        {
            byKey.Remove(key);
            inOrder.Remove(key);
        }
    }

    /// <summary>Several snapshots may hold one currency's quotes, and the latest of each stands.</summary>
    public void Restore(Quote quote)
    {
        if (!(Find(InstrumentKey.Of(quote))?.Standing.Time > quote.Time))
            Stand(quote);
    }

    /// <summary>For use once every standing quote is restored.</summary>
    public void Restore(HeldQuote held)
    {
        if (held.Cause == HoldCause.Jump && Find(InstrumentKey.Of(held.Quote)) is { } instrument
            && held.Quote.Time >= instrument.Standing.Time && !instrument.Held.Contains(held))
            instrument.Held.Add(held);
    }
}

using LsvStream.Domain.Quotes;

namespace LsvStream.Ingest.Screening;

internal enum Verdict
{
    /// <summary>It stands.</summary>
    Taken,

    /// <summary>It is late or a duplicate, and changes nothing.</summary>
    Superseded,

    /// <summary>It does not stand, but the record of spot has it.</summary>
    Recorded,

    /// <summary>It is kept out of the market, at least until others confirm it.</summary>
    Held,
}

/// <summary>What became of a quote, and what to tell its sender, if anything.</summary>
internal readonly record struct Screened(Verdict Verdict, string? Report = null)
{
    public static Screened Taken => new(Verdict.Taken);

    public static Screened Superseded => new(Verdict.Superseded);

    public static Screened Held(Quote quote, string why) => new(
        Verdict.Held,
        $"Held back {InstrumentKey.Of(quote)} {QuoteValue.Of(quote)} of {quote.Time.UtcDateTime:s}Z: {why}.");
}

using LsvStream.Domain.Markets;
using LsvStream.Domain.Primitives;
using LsvStream.Ingest.Screening;
using LsvStream.Messaging;

namespace LsvStream.Ingest.Folding;

/// <summary>What became of the quotes of one message.</summary>
/// <param name="Taken">They stand.</param>
/// <param name="Superseded">They were late, or duplicates.</param>
/// <param name="Skipped">Their pair is outside <c>service.onlyPairs</c>, or a control has removed it.</param>
/// <param name="Held">They are kept out, at least until others confirm them.</param>
/// <param name="Report">Why the first few were held; null when there is nothing to say.</param>
internal readonly record struct FoldCount(int Taken, int Superseded, int Skipped, int Held = 0, string? Report = null)
{
    private const int MaxQuotesReported = 5;

    public FoldCount With(Screened screened) => screened.Verdict switch
    {
        Verdict.Taken => this with { Taken = Taken + 1 },
        Verdict.Superseded or Verdict.Recorded => this with { Superseded = Superseded + 1 },
        Verdict.Held => this with
        {
            Held = Held + 1,
            Report = screened.Report is { } why && Held < MaxQuotesReported ? $"{Report} {why}".Trim() : Report,
        },
    };
}

/// <summary>A pair's new snapshot, and the trace and time of what changed it.</summary>
internal sealed record MarketChange(MarketSnapshot Market, MessageContext Context);

/// <summary>What must be written to the topics.</summary>
internal sealed record FoldChanges(List<MarketChange> Markets, List<CurrencySnapshot> Currencies)
{
    public List<CurrencyPair> RemovedPairs { get; init; } = [];

    public List<Currency> RemovedCurrencies { get; init; } = [];
}

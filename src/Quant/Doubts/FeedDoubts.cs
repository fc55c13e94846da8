using LsvStream.Domain.Controls;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Models;
using LsvStream.Domain.Quotes;

namespace LsvStream.Quant.Doubts;

/// <summary>Names what Ingest kept out of a snapshot, and what the desk changed in it.</summary>
/// <remarks>No message holds a held value, so that a run of bad ticks makes one new model and not one each.</remarks>
internal static class FeedDoubts
{
    public static IEnumerable<ModelWarning> OfControls(MarketSnapshot snapshot, QuoteSpans spans) =>
        snapshot.Controls.Select(control => new ModelWarning(DoubtCode.Control, control.Description)
        {
            Instrument = control is OverrideQuote overriding ? $"{InstrumentKey.Of(overriding.Quote)}" : null,
            BearsOn = control switch
            {
                OverrideQuote given => spans.Of(InstrumentKey.Of(given.Quote)),
                WithdrawQuote withdrawal => spans.Of(withdrawal.Instruments.Pattern),

                // A void changes no price, only barriers' past, and the Publisher names it on those trades.
                VoidSpot => null,
                _ => DateSpan.All,
            },
        });

    public static IEnumerable<ModelWarning> OfHeld(MarketSnapshot snapshot, DoubtWriter writer)
    {
        var byCause = snapshot.Held.Where(held => !IsMoot(held.Quote, snapshot))
            .GroupBy(held => held is { Cause: HoldCause.Ahead, Quote: FxSpotQuote } ? HoldCause.Jump : held.Cause);
        return byCause.SelectMany(held => Of(held.Key, held.Select(each => each.Quote), writer));
    }

    private static IEnumerable<ModelWarning> Of(HoldCause cause, IEnumerable<Quote> quotes, DoubtWriter writer) =>
        cause switch
        {
            HoldCause.Jump => writer.ByTenor(DoubtCode.QuoteHeld, quotes, (names, _) =>
                $"The latest quote of {names} is held back until it is confirmed, and the one before it stands."),
            HoldCause.MarketShut => writer.ByTenor(DoubtCode.QuoteHeld, quotes, (names, _) =>
                $"{names} has ticked while the market is shut. It stands as it closed."),
            HoldCause.Ahead => writer.ByTenor(DoubtCode.QuoteAhead, quotes, (names, _) =>
                $"The time of {names} is far ahead of spot's. It is used as of the market's time."),
            HoldCause.AgedOut => writer
                .ByTenor(DoubtCode.QuoteAgedOut, quotes, (names, _) => $"Dropped {names}: it is not being quoted.")
                .Select(warning => warning with { BearsOn = null }),
        };

    /// <summary>Whether a control would keep the quote out in any case.</summary>
    private static bool IsMoot(Quote quote, MarketSnapshot snapshot) => snapshot.Controls.Any(control => control switch
    {
        OverrideQuote overriding => InstrumentKey.Of(overriding.Quote) == InstrumentKey.Of(quote),
        WithdrawQuote withdrawal => withdrawal.Instruments.Matches(InstrumentKey.Of(quote)),
        _ => control is PausePair,
    });
}

using LsvStream.Domain.Controls;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Models;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.Publisher.Book;

namespace LsvStream.Publisher.Marking;

/// <summary>Finds a model whose spot is a jump that only a pause let in, or has since proved wild.</summary>
internal static class LoneSpot
{
    /// <summary>Null if there is no such doubt. A pair's first tick is no jump.</summary>
    public static ModelWarning? Warning(MarketSnapshot? market, ModelDocument model, FeedSettings feed) =>
        market is not null && (IsLoneJump(market, model, feed) || HasProvedWild(market, model))
            ? BookWarning.SpotUnconfirmed
            : null;

    /// <summary>The quote time of the model's spot.</summary>
    public static DateTimeOffset TimeOf(ModelDocument model) =>
        model.Provenance?.Quotes.OfType<FxSpotQuote>().FirstOrDefault()?.Time ?? model.AsOf;

    private static bool IsLoneJump(MarketSnapshot market, ModelDocument model, FeedSettings feed)
    {
        if (market.Memory is not { IsSpotProven: false, Spot: { } lone } || lone.Rate != model.Spot)
            return false;
        var earlier = market.SpotExtremes.SelectMany(day => day.AllPoints()).Where(tick => tick.Time < lone.Time);
        return earlier.OrderBy(tick => tick.Time).TakeLast(1)
            .Any(before => Math.Abs(Math.Log(lone.Rate / before.Rate)) > Math.Log(1 + feed.SpotJump));
    }

    private static bool HasProvedWild(MarketSnapshot market, ModelDocument model) =>
        market.Controls.OfType<VoidSpot>().Any(voided => voided.IsAutomatic() && voided.Covers(TimeOf(model)));
}

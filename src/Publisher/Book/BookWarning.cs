using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;

namespace LsvStream.Publisher.Book;

/// <summary>The warnings that the book adds to the pricer's. Subscribers match on the codes.</summary>
internal static class BookWarning
{
    public const string StaleModelCode = "staleModel";

    private const string StaleFeedCode = "staleFeed";

    public static ModelWarning BarrierUnwatched { get; } = new(
        "barrierUnwatched",
        "The record of spot leaves out some of the trade's life. If it touched then, amend it with 'touched'.");

    public static ModelWarning SpotUnconfirmed { get; } = new(
        "spotUnconfirmed", "This rests on one spot tick that no other has borne out, and which may be wild.");

    public static ModelWarning QuotesWaiting { get; } = new(
        StaleFeedCode, "Quotes are waiting, and Ingest is not taking them in.");

    public static ModelWarning TradeLost { get; } = new(
        "tradeLost", "The trades topic was emptied or made again, and lacks this trade. Send it again, or remove it.");

    public static ModelWarning AmendmentRefused(Failure cause) =>
        new("amendmentRefused", $"An amendment was refused, and these are the last good terms. {cause.Message}");

    public static ModelWarning StaleFeed(DateTimeOffset lastSpotAt) =>
        new(StaleFeedCode, $"No spot tick has been taken in since {lastSpotAt.UtcDateTime:s}Z.");

    public static ModelWarning StaleAtClose(DateTimeOffset lastTick) =>
        new(StaleFeedCode, $"The day's last spot tick is of {lastTick.UtcDateTime:s}Z, long before its end.");

    public static ModelWarning StaleModel(string cause) =>
        new(StaleModelCode, $"The model is not of the latest market. {cause}");

    public static ModelWarning SuspectFixing(DateOnly date, double rate, bool isUsed) => new(
        "suspectFixing",
        $"The fixing of {rate} on {date:O} is far from the spot of that time. "
        + (isUsed ? "It is used, as the trade gives it." : "It is not used: correct it, or give it in 'pastFixings'."));
}

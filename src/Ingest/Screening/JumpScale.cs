using LsvStream.Domain.Markets;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;

namespace LsvStream.Ingest.Screening;

/// <summary>The terms in which one instrument's moves are judged.</summary>
/// <param name="Level">The quote as a log vol, a spread or a rate.</param>
/// <param name="Limit">The change of level that waits for confirmation.</param>
internal readonly record struct JumpSize(double Level, double Limit);

/// <summary>Gives each type of quote its level and its limit, which grows with the root of the time waited.</summary>
/// <param name="settings">The limits between quotes that come close together.</param>
/// <param name="book">The standing quotes of the same pair or currency.</param>
/// <param name="pipOverSpot">What a forward point is as a share of spot; zero while there is no spot.</param>
/// <param name="hours">The trading time since the instrument's last quote.</param>
internal sealed class JumpScale(FeedSettings settings, QuoteBook book, double pipOverSpot, double hours)
    : IQuoteVisitor<JumpSize>
{
    /// <summary>At the default limit 50% in log spot, so that no pause admits a slip of scale.</summary>
    private const double MaxGrowth = 25;

    private const double HoursInDay = 24;

    /// <summary>Beyond this tenor, in years, a vol's limit grows much less: long vols move slowly.</summary>
    private const double VolDampingYears = 0.25;

    /// <summary>Above this rate, the limit rises in proportion.</summary>
    private const double HighRate = 0.05;

    /// <summary>A few days' points imply a noisy carry, as over a year end, so they count as a month's.</summary>
    private const double MinCarryYears = 1.0 / 12;

    // Spreads may be near zero, so each is judged by its own size plus this share of the ATM vol.
    private const double RiskReversalShare = 0.2;
    private const double ButterflyShare = 0.1;
    private const double UsualAtmVol = 0.1;

    /// <summary>A Black vol also moves against its rate.</summary>
    private const double BlackCapAllowance = 2;

    /// <summary>
    /// A share of the payout. A touch moves with spot, and this is more than a dealer's widest spread.
    /// </summary>
    private const double TouchJump = 0.15;

    public static double Hours(DateTimeOffset one, DateTimeOffset other) =>
        (one < other ? MarketHours.TradingTime(one, other) : MarketHours.TradingTime(other, one)).TotalHours;

    public static double SpotLimit(FeedSettings settings, double hours) =>
        Math.Log(1 + settings.SpotJump) * Growth(hours);

    public JumpSize Visit(DepositQuote deposit) => Rate(deposit.Rate);

    public JumpSize Visit(SwapQuote swap) => Rate(swap.Rate);

    public JumpSize Visit(ZeroQuote zero) => Rate(zero.Rate);

    public JumpSize Visit(CapQuote cap) => new(
        Math.Log(cap.Vol),
        settings.VolJump * Growth(hours / HoursInDay) * (cap.VolType == CapVolType.Normal ? 1 : BlackCapAllowance));

    public JumpSize Visit(FxSpotQuote spot) => new(Math.Log(spot.Rate), SpotLimit(settings, hours));

    public JumpSize Visit(FxForwardQuote forward) =>
        Rate(forward.Points * pipOverSpot / Math.Max(forward.Tenor.ApproximateYears, MinCarryYears));

    public JumpSize Visit(FxVolQuote vol)
    {
        var growth = 1 + (Growth(hours) - 1) / (1 + vol.Tenor.ApproximateYears / VolDampingYears);
        var limit = settings.VolJump * growth;
        if (vol.Pillar.Kind is not (PillarKind.RiskReversal or PillarKind.Butterfly))
            return new(Math.Log(vol.Vol), limit);
        var atm = book.Find(InstrumentKey.Of(vol) with { Pillar = Pillar.Atm })?.Standing as FxVolQuote;
        var share = vol.Pillar.Kind == PillarKind.RiskReversal ? RiskReversalShare : ButterflyShare;
        return new(vol.Vol, limit * (Math.Abs(vol.Vol) + share * (atm?.Vol ?? UsualAtmVol)));
    }

    public JumpSize Visit(FxTouchQuote touch) => new(touch.Price, TouchJump * Growth(hours));

    private static double Growth(double periods) => Math.Clamp(Math.Sqrt(periods), 1, MaxGrowth);

    private JumpSize Rate(double rate) =>
        new(rate, settings.RateJump * Growth(hours / HoursInDay) * Math.Max(1, Math.Abs(rate) / HighRate));
}

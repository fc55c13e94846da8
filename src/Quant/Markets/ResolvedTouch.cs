using LsvStream.Domain.Quotes;
using LsvStream.Quant.Claims;

namespace LsvStream.Quant.Markets;

/// <summary>A touch quote as a claim on today's spot.</summary>
/// <param name="Quote">The quote, with the spot that it was made at.</param>
/// <param name="Expiry">Its expiry date.</param>
/// <param name="Claim">Its barriers are as far from today's spot, in proportion, as they were from the quote's.</param>
/// <param name="PayoutWorth">Today's domestic worth of one unit of the payout's currency.</param>
internal sealed record ResolvedTouch(FxTouchQuote Quote, DateOnly Expiry, Claim Claim, double PayoutWorth)
{
    public double Time => Claim.Settlement.Time;

    public InstrumentKey Key => InstrumentKey.Of(Quote);
}

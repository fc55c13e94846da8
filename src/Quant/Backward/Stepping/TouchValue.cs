using LsvStream.Quant.Backward.Grids;
using LsvStream.Quant.Backward.Rates;
using LsvStream.Quant.Claims;
using Barrier = LsvStream.Quant.Claims.Barrier;

namespace LsvStream.Quant.Backward.Stepping;

/// <summary>What touching a barrier at one time is worth, as a domestic amount at the claim's delivery.</summary>
/// <param name="Domain">The claim and its model.</param>
/// <param name="RateNodes">The values of the rates' factor.</param>
/// <param name="Time">When the barrier is touched.</param>
/// <param name="BondSlope">The fall in ln of the bond to the expiry for each unit of the rates' factor.</param>
internal readonly record struct TouchValue(ClaimDomain Domain, RateNodes RateNodes, double Time, double BondSlope)
{
    public double Value(Barrier barrier, double spot, int rateNode)
    {
        if (barrier.Rebate == Payment.None)
            return 0;
        if (!barrier.PaysAtTouch)
            return barrier.Rebate.At(spot * Math.Exp(Domain.LogGrowth(Domain.Expiry) - Domain.LogGrowth(Time)));

        // The rebate earns interest until delivery. The claim's own discount is reached evenly in model time.
        var model = Domain.Model;
        var logDiscount = Math.Log(Domain.Claim.Settlement.Discount);
        var gap = logDiscount - model.LogDiscount(Domain.Expiry);
        var interest = Math.Exp(model.LogDiscount(Time) + gap * Time / Domain.Expiry - logDiscount);
        return barrier.Rebate.At(spot) * interest * (1 + BondSlope * RateNodes.Values[rateNode]);
    }
}

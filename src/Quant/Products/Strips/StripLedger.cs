using LsvStream.Domain.Marks;
using LsvStream.Domain.Trades;

namespace LsvStream.Quant.Products.Strips;

/// <summary>What a strip's past fixings have added up to.</summary>
/// <param name="terms">The terms.</param>
/// <param name="gains">Gains from before the first listed fixing.</param>
/// <param name="count">Fixings with a gain from before it.</param>
internal sealed class StripLedger(StripTerms terms, double gains, int count)
{
    /// <summary>Gains that add up to the target in decimals may fall this share of a rate short in binary.</summary>
    private const double Rounding = 1e-12;

    public TradeState State { get; private set; } =
        gains >= terms.Target || count >= terms.TargetCount ? TradeState.TargetReached : TradeState.Live;

    /// <summary>In units of the exchange rate, and no more than the target.</summary>
    public double Gains { get; private set; } = Math.Min(gains, terms.Target);

    public double TargetLeft => terms.Target - Gains;

    /// <summary>The fixings with a gain that would end the trade; null if they are not counted.</summary>
    public int? CountLeft { get; private set; } = terms.TargetCount - count;

    /// <summary>The foreign amount dealt, for each unit of the first fixing's.</summary>
    public double Dealt { get; private set; }

    /// <summary>Enters a fixing of a live strip, and gives what it pays.</summary>
    public double Enter(int fixing, double rate)
    {
        if (terms.KnocksOut(rate))
        {
            State = TradeState.KnockedOut;
            return 0;
        }
        var deal = terms.DealAt(fixing, rate);
        var weight = terms.Weight(fixing);
        Dealt += weight * deal.Amount;
        return weight * (deal.Profit > 0 ? Gain(deal.Profit, rate) : deal.Amount * deal.Profit);
    }

    private double Gain(double gain, double rate)
    {
        var left = TargetLeft;
        Gains = Math.Min(Gains + gain, terms.Target);
        CountLeft--;
        if (gain < left - Rounding * rate && CountLeft != 0)
            return gain;
        State = TradeState.TargetReached;
        return terms.LastPayment switch
        {
            LastPayment.Full => gain,
            LastPayment.Exact => Math.Min(gain, left),
            _ => 0,
        };
    }
}

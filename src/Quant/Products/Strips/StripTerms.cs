using LsvStream.Domain.Trades;

namespace LsvStream.Quant.Products.Strips;

/// <summary>What each fixing of a TARN or an accumulator pays, and what ends it.</summary>
internal sealed class StripTerms(ForwardStripTrade trade)
{
    /// <summary>Stands for a target that is absent: no gains reach it, and single precision holds it.</summary>
    private const double OutOfReach = 1e15;

    private readonly TarnTrade? tarn = trade as TarnTrade;

    /// <summary>1 when the holder gains above the strike, and −1 when below.</summary>
    public int Sign => trade.GainSign;

    public double Gearing => trade.Gearing ?? 1;

    public double? KnockIn => trade.KnockIn;

    public double? KnockOut => trade.KnockOut;

    /// <summary>1 when the knock-out lies above the strikes, and −1 when below.</summary>
    public int KnockOutSign => KnockOut < trade.Strike ? -1 : 1;

    public double? Pivot => tarn?.Pivot;

    public double PivotStrike => tarn?.PivotStrike ?? 0;

    public double? PivotKnockIn => tarn?.PivotKnockIn;

    public double Target => tarn is { Target: > 0 } ? tarn.Target : OutOfReach;

    public int? TargetCount => tarn?.TargetCount;

    /// <summary>Whether it has a target for the number of gains, and none for their sum.</summary>
    public bool CountsOnly => tarn is { Target: 0 };

    public LastPayment LastPayment => tarn?.LastPayment ?? LastPayment.None;

    public bool HasTarget => tarn is not null;

    public bool HasJumps => HasTarget || (KnockOut ?? KnockIn) is not null;

    public double Strike(int fixing) => trade.Strikes?[fixing] ?? trade.Strike;

    /// <summary>A fixing's foreign amount, as a multiple of the first's.</summary>
    public double Weight(int fixing)
    {
        var weight = trade.Notionals?[fixing] / trade.Notional ?? 1;
        return trade.NotionalUnit == trade.Pair.Domestic ? weight * trade.Strike / Strike(fixing) : weight;
    }

    public bool KnocksOut(double rate) => KnockOutSign * (rate - KnockOut) >= 0;

    /// <summary>What the holder deals on a fixing, for each unit of its weight.</summary>
    public Deal DealAt(int fixing, double rate)
    {
        var isPastPivot = Sign * (rate - Pivot) >= 0;
        var sign = isPastPivot ? -Sign : Sign;
        var profit = sign * (rate - (isPastPivot ? PivotStrike : Strike(fixing)));
        var isSpared = sign * (rate - (isPastPivot ? PivotKnockIn : KnockIn)) > 0;
        return new(profit, Amount: profit >= 0 ? 1 : isSpared ? 0 : Gearing);
    }
}

/// <summary>One fixing's forward.</summary>
/// <param name="Profit">What a unit makes, in units of the exchange rate.</param>
/// <param name="Amount">How many units are dealt.</param>
internal readonly record struct Deal(double Profit, double Amount);

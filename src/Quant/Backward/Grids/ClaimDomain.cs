using LsvStream.Quant.Backward.Rates;
using LsvStream.Quant.Claims;
using LsvStream.Quant.FokkerPlanck;
using Barrier = LsvStream.Quant.Claims.Barrier;

namespace LsvStream.Quant.Backward.Grids;

/// <summary>The region of time, spot and variance over which one claim is solved on one model.</summary>
/// <remarks>
/// Spot's coordinate is z = ln(S/S₀), in which barriers stand still, or ln(S/F(t)) for a claim that has none. The
/// variance's is x = V / E[V], which stays centred on 1. Everything here is continuous in the claim and the model.
/// </remarks>
internal sealed record ClaimDomain
{
    /// <summary>Keeps a grid's cells apart in single precision when the vol is zero.</summary>
    private const double LeastDeviation = 1e-6;

    /// <summary>The evenly spaced part of the spot axis, in deviations either side of spot.</summary>
    private const double CoreDeviations = 0.8;

    /// <summary>The same with spot on a barrier, where a low variance bends the value sharply.</summary>
    private const double CoreOnBarrier = 0.35;

    // An open end lies this many deviations out, and more for each unit of the variance's own relative deviation.
    private const double ReachDeviations = 4.5, ReachForFatTails = 1;

    /// <summary>The farthest end, in ln S: single precision would lose a call's value beside larger ones.</summary>
    private const double LongestReach = 7;

    /// <summary>A barrier this many reaches away is never touched, and would only thin the grid.</summary>
    private const double BarrierReaches = 2;

    /// <summary>The nearest that a barrier is put to spot, in deviations, to keep the cell between them.</summary>
    private const double LeastGap = 1e-6;

    /// <summary>The variance's spread is sampled at so many halvings of the expiry, as it may peak early.</summary>
    private const int SpreadSamples = 6;

    // The variance axis, in √x and relative deviations of V. About 1e-4 of the law lies beyond it.
    private const double LeastVarianceSpread = 1e-3, LowDeviations = 2.5, HighDeviations = 5, GammaTail = 5;
    private const double VarianceCoreShare = 0.5, WidestVarianceCore = 0.55;

    public ClaimDomain(BackwardModel model, Claim claim)
    {
        Model = model;
        Claim = claim;
        Periods = BarrierPeriod.Of(claim);
        Rates = RateSummary.Of(model, Expiry);
        ForwardGap = Math.Log(claim.Settlement.Forward / model.Spot) - model.LogGrowth(Expiry);
        Deviation = DeviationAt(Expiry);
        var heston = model.Dynamics.Variance;
        var samples = Enumerable.Range(0, SpreadSamples).Select(k => heston.RelativeVariance(Expiry / (1 << k)));
        VarianceSpread = Math.Sqrt(samples.Where(double.IsFinite).DefaultIfEmpty().Max());
    }

    /// <summary>Replacing it keeps the region as it is.</summary>
    public BackwardModel Model { get; init; }

    public Claim Claim { get; }

    public BarrierPeriod[] Periods { get; }

    public RateSummary Rates { get; }

    public double Expiry => Claim.Settlement.Time;

    /// <summary>The rough standard deviation of ln S at the expiry.</summary>
    public double Deviation { get; }

    /// <summary>ln of the claim's own forward over the model's. It accrues evenly in model time.</summary>
    public double ForwardGap { get; }

    /// <summary>The largest standard deviation of V, as a share of its mean.</summary>
    public double VarianceSpread { get; }

    public bool HasRandomVariance => VarianceSpread > 0;

    /// <summary>Nodes in √x − 1.</summary>
    public SinhAxis VarianceAxis
    {
        get
        {
            var spread = Math.Max(VarianceSpread, LeastVarianceSpread);
            return new(
                Low: Math.Max(-1, -LowDeviations * spread),
                High: Math.Sqrt(1 + HighDeviations * spread + GammaTail * spread * spread) - 1,
                Core: Math.Min(VarianceCoreShare * spread, WidestVarianceCore));
        }
    }

    /// <summary>In x, with so many of the cells below the mean. A variance that is not random has one.</summary>
    public double[] VarianceNodes(int cells, int cellsBelowMean) => HasRandomVariance
        ? Array.ConvertAll(VarianceAxis.NodesThroughZero(cells, cellsBelowMean), root => (1 + root) * (1 + root))
        : [1];

    /// <summary>ln(F(t)/S₀), on the way to the claim's own forward.</summary>
    public double LogGrowth(double time) => Model.LogGrowth(time) + ForwardGap * time / Expiry;

    /// <summary>ln(S/S₀) at z = 0.</summary>
    public double Origin(double time) => Claim.HasBarrier ? 0 : LogGrowth(time);

    /// <summary>The spot axis of a period, when today's spot is <paramref name="spot"/>.</summary>
    public SpotAxis SpotAxis(BarrierPeriod period, double spot)
    {
        var deviation = DeviationAt(period.End);
        var drift = LogGrowth(period.End) - Origin(period.End);
        var tailDeviation = Math.Sqrt(deviation * Math.Max(deviation, Model.Spread.Widest(period.End)));
        var reach = Math.Min(LongestReach, tailDeviation * (ReachDeviations + ReachForFatTails * VarianceSpread));
        var openLow = Math.Min(0, drift) - reach;
        var openHigh = Math.Max(0, drift) + reach;
        var lower = -period.RoomBelow(spot);
        var upper = period.RoomAbove(spot);
        if (period.Start == 0)
        {
            lower = Math.Min(lower, -LeastGap * deviation);
            upper = Math.Max(upper, LeastGap * deviation);
        }

        // A window may open with its barrier on the far side of spot, so an open end also keeps clear of the other.
        var endsOnLower = lower > BarrierReaches * openLow;
        var endsOnUpper = upper < BarrierReaches * openHigh;
        var room = Math.Min(period.RoomBelow(Model.Spot), period.RoomAbove(Model.Spot)) / deviation;
        var core = Math.Min(CoreDeviations, CoreOnBarrier + Math.Abs(room));
        var axis = new SinhAxis(
            Low: endsOnLower ? lower : Math.Min(openLow, upper - deviation),
            High: endsOnUpper ? upper : Math.Max(openHigh, lower + deviation),
            Core: core * Math.Sqrt(deviation * deviation + drift * drift));
        return new(axis, endsOnLower ? period.Lower : null, endsOnUpper ? period.Upper : null);
    }

    /// <summary>What rates add to the variance of ln S grows about as the cube of time.</summary>
    private double DeviationAt(double time)
    {
        var typical = Model.Spread.Typical(time);
        var fromRates = Rates.Variance * Math.Pow(time / Expiry, 3);
        return Math.Max(LeastDeviation, Math.Sqrt(typical * typical + fromRates));
    }
}

/// <summary>A spot axis, and the barrier on each end; null for an end too far out to matter.</summary>
internal readonly record struct SpotAxis(SinhAxis Axis, Barrier? Lower, Barrier? Upper);

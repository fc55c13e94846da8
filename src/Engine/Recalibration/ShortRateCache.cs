using System.Collections.Concurrent;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Quant.Markets;
using LsvStream.Quant.ShortRates;

namespace LsvStream.Engine.Recalibration;

/// <summary>Fits a currency's caps once for all the pairs that share it. One serves a whole process.</summary>
internal sealed class ShortRateCache
{
    // Fits from scratch are kept apart, so that a cold start never depends on what ran before it.
    private readonly ConcurrentDictionary<(Currency, bool FromScratch), Slot> slots = new();

    /// <summary>The fit to these caps, from <paramref name="start"/> if it must be made, and whether it had to be.</summary>
    public (CirFitResult Fit, bool IsNew) Fit(CapMarket caps, CirParameters? start)
    {
        var slot = slots.GetOrAdd((caps.Currency, start is null), _ => new());
        lock (slot)
        {
            if (slot.Latest is var (market, fit) && AreEqual(market, caps))
                return (fit, false);
            slot.Latest = (caps, CirFit.Fit(caps, start));
            return (slot.Latest.Value.Fit, true);
        }
    }

    private static bool AreEqual(CapMarket a, CapMarket b) =>
        a.Curve.Times.SequenceEqual(b.Curve.Times) && a.Curve.Discounts.SequenceEqual(b.Curve.Discounts)
        && a.Caps.Length == b.Caps.Length
        && a.Caps.Zip(b.Caps).All(both =>
            both.First with { Caplets = default } == both.Second with { Caplets = default }
            && both.First.Caplets.SequenceEqual(both.Second.Caplets));

    private sealed class Slot
    {
        public (CapMarket Market, CirFitResult Fit)? Latest { get; set; }
    }
}

using System.Collections.Concurrent;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Quant.Markets;
using LsvStream.Quant.ShortRates;

namespace LsvStream.Engine.Recalibration;

/// <summary>Fits a currency's caps once for all the pairs that share it. One serves a whole process.</summary>
internal sealed class ShortRateCache
{
    private readonly ConcurrentDictionary<Currency, Entry> latest = new();

    /// <summary>The fit to these caps, and whether it ran or was reused.</summary>
    public (CirFitResult Fit, StageAction Action) Fit(CapMarket caps)
    {
        if (latest.TryGetValue(caps.Currency, out var entry) && AreEqual(entry.Caps, caps))
            return (entry.Fit, StageAction.Reused);
        var fit = CirFit.Fit(caps);
        latest[caps.Currency] = new(caps, fit);
        return (fit, StageAction.Ran);
    }

    private static bool AreEqual(CapMarket a, CapMarket b) =>
        a.Curve.Times.SequenceEqual(b.Curve.Times)
        && a.Curve.Discounts.SequenceEqual(b.Curve.Discounts)
        && a.Caps.Length == b.Caps.Length
        && a.Caps.Zip(b.Caps, AreEqual).All(equal => equal);

    private static bool AreEqual(Cap a, Cap b) =>
        a with { Caplets = b.Caplets } == b && a.Caplets.SequenceEqual(b.Caplets);

    private sealed record Entry(CapMarket Caps, CirFitResult Fit);
}

using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Settings;

/// <summary>Overrides for one pair. Null means the built-in default.</summary>
internal sealed record PairSettings
{
    /// <summary>The last expiry calibrated to. Default 10Y.</summary>
    public Tenor? MaxExpiry { get; init; }

    /// <summary>Scales the vol of variance: 0 is local vol, 1 (the default) the full Heston fit.</summary>
    public double? Mixing { get; init; }

    public Correlations? Correlation { get; init; }

    /// <summary>Pins the Heston parameters, before mixing, in place of fitting them.</summary>
    public HestonParameters? Variance { get; init; }
}

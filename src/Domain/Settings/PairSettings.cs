using System.ComponentModel.DataAnnotations;
using LsvStream.Domain.Clocks;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Settings;

/// <summary>Overrides for one pair. Null means the default in <see cref="PairConventions"/>.</summary>
internal sealed record PairSettings : IValidatableObject
{
    /// <summary>The delta of expiries before <see cref="ForwardDeltaFrom"/>.</summary>
    public DeltaKind? Delta { get; init; }

    /// <summary>The first tenor that is quoted in forward delta.</summary>
    public Tenor? ForwardDeltaFrom { get; init; }

    /// <summary>Whether deltas are net of a premium paid in the foreign currency.</summary>
    public bool? PremiumAdjusted { get; init; }

    /// <summary>The ATM strike of expiries before <see cref="ForwardAtmFrom"/>.</summary>
    public AtmKind? Atm { get; init; }

    /// <summary>The first tenor whose ATM strike is the forward.</summary>
    public Tenor? ForwardAtmFrom { get; init; }

    public ButterflyKind? Butterfly { get; init; }

    /// <summary>Business days from a trade to its settlement.</summary>
    [Range(0, 5)]
    public int? SpotLag { get; init; }

    public DollarHolidays? DollarHolidays { get; init; }

    /// <summary>When quoted options expire, and trades that name no cut.</summary>
    public Cut? Cut { get; init; }

    public VolTime? VolTime { get; init; }

    /// <summary>How variance is spread between quoted expiries.</summary>
    public DayWeights? DayWeights { get; init; }

    /// <summary>The size of one forward point, in units of the exchange rate.</summary>
    [Range(1e-8, 1.0)]
    public double? PipSize { get; init; }

    /// <summary>The curve that takes the cross-currency basis.</summary>
    public PairSide? Basis { get; init; }

    /// <summary>How far an FX quote may trail the market's latest quote before it is flagged.</summary>
    [Range(0.001, 100_000.0)]
    public double? StaleAfterHours { get; init; }

    /// <summary>The last expiry calibrated to. Default 10Y.</summary>
    public Tenor? MaxExpiry { get; init; }

    /// <summary>Scales the vol of variance: 0 is local vol, 1 (the default) the full Heston fit.</summary>
    public Mixing? Mixing { get; init; }

    public Correlations? Correlation { get; init; }

    /// <summary>Pins the Heston parameters, before mixing, in place of fitting them.</summary>
    public HestonParameters? Variance { get; init; }

    /// <summary>The last expiry that the variance is fitted to. Default 2Y.</summary>
    public Tenor? VarianceHorizon { get; init; }

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) => ParameterLimits.Check(this);
}

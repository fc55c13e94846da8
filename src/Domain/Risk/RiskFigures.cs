using System.Collections.Immutable;

namespace LsvStream.Domain.Risk;

/// <summary>How a value answers moves of the market. A figure is null where a calibration or a price failed.</summary>
public abstract record RiskFigures
{
    /// <summary>For a rise of one vol point in each expiry's whole smile, by tenor, shortest first.</summary>
    public ImmutableArray<Sensitivity> Vega { get; init => field = value.IsDefault ? [] : value; } = [];

    /// <summary>For a rise of one vol point in the 25-delta risk reversal of each expiry that has a smile.</summary>
    public ImmutableArray<Sensitivity> RiskReversal { get; init => field = value.IsDefault ? [] : value; } = [];

    /// <summary>For a rise of one vol point in the 25-delta butterfly of each expiry that has a smile.</summary>
    public ImmutableArray<Sensitivity> Butterfly { get; init => field = value.IsDefault ? [] : value; } = [];

    /// <summary>The change in the total vega for a rise of 1% in spot.</summary>
    public double? Vanna { get; init; }

    /// <summary>The change in the total vega for a rise of one vol point in every vol.</summary>
    public double? Volga { get; init; }

    /// <summary>For a rise of one basis point in all of a currency's rate quotes, by currency.</summary>
    public ImmutableArray<Sensitivity> Rates { get; init => field = value.IsDefault ? [] : value; } = [];

    /// <summary>For forward points that imply one basis point a year more carry; null where none are quoted.</summary>
    public double? Carry { get; init; }

    /// <summary>The change in value if spot went straight to each of some levels, lowest first.</summary>
    public ImmutableArray<LadderRung> Ladder { get; init => field = value.IsDefault ? [] : value; } = [];

    /// <summary>Each watched barrier within the ladder's reach, lowest first.</summary>
    public ImmutableArray<BarrierGap> Gaps { get; init => field = value.IsDefault ? [] : value; } = [];
}

/// <summary>The change in value for one move.</summary>
/// <param name="Name">The tenor or currency that moves.</param>
/// <param name="Value">The change.</param>
public sealed record Sensitivity(string Name, double? Value = null);

/// <summary>One level of spot, with the curves and the smile by delta held fixed.</summary>
/// <param name="Move">As a share of today's spot.</param>
/// <param name="Spot">The level.</param>
/// <param name="Change">The value there, less today's. Barriers on the way have been touched.</param>
public sealed record LadderRung(double Move, double Spot, double? Change = null);

/// <summary>What happens as spot goes through a barrier.</summary>
/// <param name="Level">The barrier.</param>
/// <param name="Change">The value there, less today's.</param>
/// <param name="DeltaAmount">The jump in the foreign amount held: a hedged desk must sell this much at once.</param>
public sealed record BarrierGap(double Level, double? Change = null, double? DeltaAmount = null);

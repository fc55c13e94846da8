using System.ComponentModel.DataAnnotations;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Settings;

/// <summary>Overrides for one currency. Null means the default in <see cref="CurrencyConventions"/>.</summary>
internal sealed record CurrencySettings : IValidatableObject
{
    /// <summary>Pins the CIR parameters in place of fitting them to caps.</summary>
    public CirParameters? Cir { get; init; }

    /// <summary>Days without settlement, besides those of the built-in calendar.</summary>
    public DateSet? Holidays { get; init; }

    /// <summary>Weekdays with settlement that the built-in calendar takes for holidays.</summary>
    public DateSet? BusinessDays { get; init; }

    /// <summary>Business days from the valuation date to the start of a deposit or swap.</summary>
    [Range(0, 5)]
    public int? SpotLag { get; init; }

    public DayCount? DepositDayCount { get; init; }

    /// <summary>The period of a swap's fixed leg.</summary>
    public Tenor? SwapPeriod { get; init; }

    public DayCount? SwapDayCount { get; init; }

    /// <summary>The period of a caplet.</summary>
    public Tenor? CapPeriod { get; init; }

    /// <summary>The period of a caplet in a cap of under two years.</summary>
    public Tenor? ShortCapPeriod { get; init; }

    public DayCount? CapDayCount { get; init; }

    /// <summary>Caps are fitted up to the first one that is this long.</summary>
    public Tenor? CapHorizon { get; init; }

    /// <summary>How far a rate or cap quote may trail the market's latest quote before it is flagged.</summary>
    [Range(0.001, 100_000.0)]
    public double? StaleAfterHours { get; init; }

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
        ParameterLimits.Check(Cir)
            .Concat(CheckPeriod(SwapPeriod, "swapPeriod"))
            .Concat(CheckPeriod(CapPeriod, "capPeriod"))
            .Concat(CheckPeriod(ShortCapPeriod, "shortCapPeriod"));

    private static IEnumerable<ValidationResult> CheckPeriod(Tenor? period, string name) =>
        period is null or { Unit: TenorUnit.Month, Count: <= 12 }
            ? []
            : [new("must be whole months, from 1M to 1Y.", [name])];
}

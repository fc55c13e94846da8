using System.Collections.Immutable;
using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Models;

/// <summary>The leverage α(S, t), constant in time within each slice.</summary>
/// <param name="Interpolation">The rule between a slice's nodes. Outside them a slice is flat.</param>
/// <param name="Slices">In time order. Each holds until the next, and the last for ever.</param>
public sealed record LeverageSurface(LeverageInterpolation Interpolation, ImmutableArray<LeverageSlice> Slices);

/// <summary>A function of spot over one span of time.</summary>
/// <param name="Time">When the slice starts, in years.</param>
/// <param name="Spots">Rising spot levels.</param>
/// <param name="Values">The value at each level.</param>
public sealed record LeverageSlice(double Time, ImmutableArray<double> Spots, ImmutableArray<double> Values);

/// <summary>How a slice runs between its nodes.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<LeverageInterpolation>))]
public enum LeverageInterpolation
{
    /// <summary>A natural cubic spline in spot.</summary>
    CubicSpline,

    /// <summary>Straight lines in spot.</summary>
    Linear,
}

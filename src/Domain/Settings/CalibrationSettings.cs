using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Settings;

/// <summary>How the leverage is calibrated.</summary>
/// <param name="Model">Which factors are random.</param>
/// <param name="Solver">The solver of the two-factor Fokker–Planck equation.</param>
/// <param name="ToleranceBp">The accuracy that <c>status: "ok"</c> promises, in basis points of vol.</param>
/// <param name="Particles">A fixed particle count; null lets the measured noise decide.</param>
/// <param name="Seed">The seed of the particles.</param>
internal sealed record CalibrationSettings(
    ModelKind Model = ModelKind.Hybrid,
    SolverKind Solver = SolverKind.Adi,
    [property: Range(0.1, 1000.0)] double ToleranceBp = 5,
    [property: Range(1024, 1_048_576)] int? Particles = null,
    int Seed = 1);

/// <summary>Which of a model's factors are random.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<ModelKind>))]
public enum ModelKind
{
    /// <summary>Stochastic variance and two stochastic rates.</summary>
    Hybrid,

    /// <summary>Stochastic variance, deterministic rates.</summary>
    Lsv,

    /// <summary>Local vol, deterministic rates.</summary>
    Lv,
}

[JsonConverter(typeof(CamelCaseEnumConverter<SolverKind>))]
internal enum SolverKind
{
    Adi,
    Fem,
}

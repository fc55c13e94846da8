using LsvStream.Domain.Models;

namespace LsvStream.Domain.Settings;

/// <summary>Overrides for one currency. Null means the built-in default.</summary>
internal sealed record CurrencySettings
{
    /// <summary>Pins the CIR parameters in place of fitting them to caps.</summary>
    public CirParameters? Cir { get; init; }
}

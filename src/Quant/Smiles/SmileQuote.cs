using System.Collections.Immutable;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Quant.Conventions;

namespace LsvStream.Quant.Smiles;

/// <summary>The least part of a smile that can be dropped: one option, or both legs of a broker's strangle.</summary>
/// <param name="Pillar">ATM, a call, a put, or a butterfly for the strangle.</param>
/// <param name="Vol">The option's vol, or the one vol that prices the strangle.</param>
/// <param name="RiskReversal">The strangle's call vol less its put vol.</param>
/// <param name="RestsOnAtm">Whether it was quoted as a spread to ATM, and so falls with it.</param>
internal sealed record SmileQuote(Pillar Pillar, double Vol, double RiskReversal = 0, bool RestsOnAtm = false)
{
    public bool IsAtm => Pillar.Kind == PillarKind.Atm;

    public bool IsStrangle => Pillar.Kind == PillarKind.Butterfly;

    public override string ToString() => IsStrangle ? $"{Pillar.Delta}RR and {Pillar}" : $"{Pillar}";
}

/// <summary>One expiry's quotes, from the money outwards, before they have strikes.</summary>
internal sealed record QuotedSmile(
    Tenor Tenor, DateOnly Expiry, DateOnly Delivery, DeltaConvention Convention, ImmutableArray<SmileQuote> Quotes)
{
    public bool IsStale { get; init; }

    /// <summary>Whether its ATM is far out of line with those of the neighbouring expiries.</summary>
    public bool HasWildAtm { get; init; }
}

/// <summary>Why some quotes cannot stand together.</summary>
/// <param name="Code">The warning's code.</param>
/// <param name="Reason">The end of a sentence that begins "… was dropped:".</param>
internal sealed record Defect(string Code, string Reason);

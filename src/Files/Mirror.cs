using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Files;

/// <summary>A pair as seen from its other currency.</summary>
internal static class Mirror
{
    public static CurrencyPair Of(CurrencyPair pair) => new(pair.Domestic, pair.Foreign);

    /// <summary>A call on the yen is a put on USDJPY.</summary>
    public static FxVolQuote OfSmile(FxVolQuote vol) => vol.Pillar.Kind switch
    {
        PillarKind.Call => vol with { Pillar = vol.Pillar with { Kind = PillarKind.Put } },
        PillarKind.Put => vol with { Pillar = vol.Pillar with { Kind = PillarKind.Call } },
        PillarKind.RiskReversal => vol with { Vol = -vol.Vol },
        _ => vol,
    };
}

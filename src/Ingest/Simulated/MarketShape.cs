using System.Collections.Immutable;
using LsvStream.Domain.Primitives;

namespace LsvStream.Ingest.Simulated;

/// <summary>A quantity that moves from its short-dated level to its long-dated one over a year or two.</summary>
internal readonly record struct TermShape(double Short, double Long)
{
    private const double DecayYears = 1.5;

    public double At(Tenor tenor) => Long + (Short - Long) * Math.Exp(-tenor.ApproximateYears / DecayYears);
}

/// <summary>An invented but plausible currency: its rates and its at-the-money normal cap vols.</summary>
internal sealed record CurrencyShape(TermShape Rate, TermShape CapVol)
{
    public static CurrencyShape Of(Currency currency) => currency.Code switch
    {
        "USD" => new(new(0.042, 0.037), new(0.0080, 0.0100)),
        "EUR" => new(new(0.021, 0.024), new(0.0055, 0.0078)),
        "GBP" => new(new(0.040, 0.038), new(0.0070, 0.0092)),
        "JPY" => new(new(0.005, 0.011), new(0.0028, 0.0045)),
        _ => new(new(0.028, 0.031), new(0.0060, 0.0080)),
    };
}

/// <summary>An invented but plausible pair: its spot, ATM vols, and 25-delta risk reversals and butterflies.</summary>
internal sealed record PairShape(
    CurrencyPair Pair, double Spot, TermShape Atm, TermShape RiskReversal, TermShape Butterfly)
{
    public static ImmutableArray<PairShape> Samples { get; } =
    [
        new(CurrencyPair.Parse("EURUSD").Value, 1.12, new(0.074, 0.084), new(-0.0035, -0.0060), new(0.0018, 0.0032)),
        new(CurrencyPair.Parse("USDJPY").Value, 148, new(0.102, 0.098), new(-0.0090, -0.0075), new(0.0026, 0.0038)),
        new(CurrencyPair.Parse("GBPUSD").Value, 1.31, new(0.078, 0.091), new(-0.0045, -0.0090), new(0.0020, 0.0034)),
    ];
}

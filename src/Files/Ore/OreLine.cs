using LsvStream.Domain.Primitives;
using LsvStream.Files.Tables;

namespace LsvStream.Files.Ore;

/// <summary>One line of an ORE market data file.</summary>
/// <param name="Place">Where it is.</param>
/// <param name="Time">The time that its date stands for.</param>
/// <param name="Key">The parts of a key such as <c>IR_SWAP/RATE/EUR/2D/6M/10Y</c>, in capitals.</param>
/// <param name="Number">Its value, which need be a number only if the line is used.</param>
internal sealed record OreLine(Place Place, DateTimeOffset Time, string[] Key, Result<Amount> Number)
{
    public double Value => Place.Take(Number).Value;

    /// <summary>The currency of a rate or a cap, or the first of an FX quote.</summary>
    public Currency? Currency =>
        Domain.Primitives.Currency.Parse(Key[2]) is { IsSuccess: true } code ? code.Value : null;

    public CurrencyPair? Pair =>
        Key is ["FX" or "FXFWD" or "FX_OPTION", _, var foreign, var domestic, ..]
        && CurrencyPair.Parse($"{foreign}/{domestic}") is { IsSuccess: true } pair ? pair.Value : null;

    /// <summary>Null for what ORE also allows in a tenor's place, such as a date or <c>TN</c>.</summary>
    public static Tenor? TenorOf(string text) => Tenor.Parse(text) is { IsSuccess: true } tenor ? tenor.Value : null;
}

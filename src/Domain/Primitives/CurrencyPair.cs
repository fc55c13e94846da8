using System.Text.Json.Serialization;

namespace LsvStream.Domain.Primitives;

/// <summary>An exchange rate: the price of one unit of the foreign currency in the domestic one.</summary>
/// <param name="Foreign">The first currency: EUR in EURUSD.</param>
/// <param name="Domestic">The second currency: USD in EURUSD.</param>
[JsonConverter(typeof(TextValueConverter<CurrencyPair>))]
public readonly record struct CurrencyPair(Currency Foreign, Currency Domestic) : ITextValue<CurrencyPair>
{
    /// <summary>Reads <c>EURUSD</c> or <c>EUR/USD</c>, in either case.</summary>
    public static Result<CurrencyPair> Parse(string? text)
    {
        var name = text?.Trim() ?? "";
        if ((name.Length == 6 || (name.Length == 7 && name[3] == '/'))
            && Currency.Parse(name[..3]) is { IsSuccess: true } foreign
            && Currency.Parse(name[^3..]) is { IsSuccess: true } domestic
            && foreign.Value != domestic.Value)
            return new CurrencyPair(foreign.Value, domestic.Value);
        return Failure.BadInput(
            $"{UserText.Quote(text)} is not a currency pair: use two different codes, such as EURUSD.");
    }

    /// <inheritdoc/>
    public override string ToString() => Foreign.Code + Domestic.Code;
}

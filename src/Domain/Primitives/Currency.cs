using System.Text.Json.Serialization;

namespace LsvStream.Domain.Primitives;

/// <summary>A three-letter currency code.</summary>
[JsonConverter(typeof(TextValueConverter<Currency>))]
public readonly record struct Currency : ITextValue<Currency>
{
    private Currency(string code) => Code = code;

    /// <summary>The code in capitals, such as <c>USD</c>.</summary>
    public string Code { get; }

    /// <summary>Reads three letters in either case.</summary>
    public static Result<Currency> Parse(string? text) =>
        text?.Trim() is { Length: 3 } code && code.All(char.IsAsciiLetter)
            ? new Currency(code.ToUpperInvariant())
            : Failure.BadInput($"{UserText.Quote(text)} is not a currency: use three letters, such as USD.");

    /// <inheritdoc/>
    public override string ToString() => Code ?? "";
}

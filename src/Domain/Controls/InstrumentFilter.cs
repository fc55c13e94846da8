using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Domain.Controls;

/// <summary>The instruments of one type and one pair or currency. A tenor, pillar or strike narrows them.</summary>
internal sealed record InstrumentFilter(InstrumentKey Pattern, bool HasPillar)
{
    public bool HasTenor => Pattern.Tenor != default;

    public static Result<InstrumentFilter> From(QuoteFields fields)
    {
        var unreadable = fields.Type?.Failure ?? fields.Pair?.Failure ?? fields.Currency?.Failure
            ?? fields.Tenor?.Failure ?? fields.Pillar?.Failure ?? fields.Strike?.Failure;
        if (unreadable is not null)
            return unreadable;
        if (fields.Type?.Value is not { } type)
            return Failure.BadInput("The quote has no \"type\".");
        if (type == QuoteType.FxSpot)
            return Failure.BadInput("Spot cannot be withdrawn: override it, void its ticks, or pause the pair.");
        var isOfCurrency = type is QuoteType.Deposit or QuoteType.Swap or QuoteType.Zero or QuoteType.Cap;
        if (isOfCurrency != fields.Currency.HasValue || isOfCurrency == fields.Pair.HasValue)
        {
            var owner = isOfCurrency ? "a \"currency\" and no \"pair\"" : "a \"pair\" and no \"currency\"";
            return Failure.BadInput($"The type {EnumWords<QuoteType>.Of(type)} takes {owner}.");
        }
        if ((fields.Pillar.HasValue && type != QuoteType.FxVol) || (fields.Strike.HasValue && type != QuoteType.Cap))
            return Failure.BadInput("Only an fxVol has a \"pillar\", and only a cap a \"strike\".");
        if (fields.Lower.HasValue || fields.Upper.HasValue || fields.Product.HasValue)
            return Failure.BadInput("Touches are withdrawn by pair and tenor: leave out the product and barriers.");
        var pattern = new InstrumentKey(
            type,
            Currency: fields.Currency?.Value ?? default,
            Pair: fields.Pair?.Value ?? default,
            Tenor: fields.Tenor?.Value ?? default,
            Pillar: fields.Pillar?.Value ?? default,
            Strike: fields.Strike?.Value);
        return new InstrumentFilter(pattern, fields.Pillar.HasValue);
    }

    public bool Matches(InstrumentKey key) =>
        key.Type == Pattern.Type && key.Pair == Pattern.Pair && key.Currency == Pattern.Currency
        && (!HasTenor || key.Tenor == Pattern.Tenor)
        && (!HasPillar || key.Pillar == Pattern.Pillar)
        && (Pattern.Strike is null || key.Strike == Pattern.Strike);

    /// <summary>Such as <c>EURUSD 5Y fxVol</c>.</summary>
    public override string ToString()
    {
        var tenor = HasTenor ? $" {Pattern.Tenor}" : "";
        var pillar = HasPillar ? $" {Pattern.Pillar}" : "";
        var strike = Pattern.Strike is null ? "" : $" at {Pattern.Strike}";
        return $"{Pattern.Pair}{Pattern.Currency}{tenor}{pillar} {EnumWords<QuoteType>.Of(Pattern.Type)}{strike}";
    }
}

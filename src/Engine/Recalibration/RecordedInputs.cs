using System.Collections.Immutable;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;

namespace LsvStream.Engine.Recalibration;

/// <summary>
/// Holds quotes and settings from a model file or a caller to the rules of a feed and a settings file.
/// </summary>
internal static class RecordedInputs
{
    public static Failure? Check(CurrencyPair pair, ImmutableArray<Quote> quotes, ModelSettings settings)
    {
        if (!IsWhole(pair)
            || settings is not { Pair: not null, Domestic: not null, Foreign: not null, Calibration: not null })
            return Failure.BadInput("The record of the pair or of its settings is incomplete.");
        var whole = new LsvSettings { Calibration = settings.Calibration };
        whole = whole with
        {
            Pairs = whole.Pairs.Add(pair, settings.Pair),
            Currencies = whole.Currencies.Add(pair.Domestic, settings.Domestic).Add(pair.Foreign, settings.Foreign),
        };
        return quotes.Select(Check).FirstOrDefault(failure => failure is not null)
            ?? SettingsJson.Validate(whole).Failure;
    }

    /// <summary>A quote that was built in code can also hold a default value, which no parser gives.</summary>
    public static Failure? Check(Quote? quote)
    {
        if (quote is null)
            return Failure.BadInput("One of the quotes is null.");
        var key = InstrumentKey.Of(quote);
        var hasOwner = quote is FxQuote ? IsWhole(key.Pair) : key.Currency != default;
        if (!hasOwner || (quote is not FxSpotQuote && key.Tenor == default))
            return Failure.BadInput($"A {quote.GetType().Name} lacks its pair, currency or tenor.");
        return quote is CapQuote cap && !Enum.IsDefined(cap.VolType)
            ? Failure.BadInput($"{key}: {(int)cap.VolType} is not a type of vol.")
            : QuoteRules.Check(quote);
    }

    private static bool IsWhole(CurrencyPair pair) =>
        pair.Domestic != default && pair.Foreign != default && pair.Domestic != pair.Foreign;
}

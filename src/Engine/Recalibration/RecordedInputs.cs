using System.Collections.Immutable;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;

namespace LsvStream.Engine.Recalibration;

/// <summary>Holds the quotes and settings inside a model file to the rules that they would meet on their way in.</summary>
internal static class RecordedInputs
{
    public static Failure? Check(CurrencyPair pair, ImmutableArray<Quote> quotes, ModelSettings settings)
    {
        if (pair == default || quotes.Contains(null!)
            || settings is not { Pair: not null, Domestic: not null, Foreign: not null, Calibration: not null })
            return Failure.BadInput("The model's record of its pair, quotes or settings is incomplete.");
        var whole = new LsvSettings { Calibration = settings.Calibration };
        whole = whole with
        {
            Pairs = whole.Pairs.Add(pair, settings.Pair),
            Currencies = whole.Currencies.Add(pair.Domestic, settings.Domestic).Add(pair.Foreign, settings.Foreign),
        };
        return quotes.Select(QuoteRules.Check).FirstOrDefault(failure => failure is not null) ?? SettingsJson.Validate(whole).Failure;
    }
}

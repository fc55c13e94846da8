using System.Collections.Immutable;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;

namespace LsvStream.Ingest.Folding;

/// <summary>Refuses quotes that would take Ingest past its limits, which also bound every later role and the metric labels.</summary>
internal static class QuoteLimiter
{
    /// <param name="added">The instruments of one message that have no standing quote yet.</param>
    /// <param name="standing">What is held now.</param>
    /// <param name="limits">The limits.</param>
    public static Failure? Check(ImmutableArray<InstrumentKey> added, StandingQuotes standing, ServiceSettings limits)
    {
        var (pairs, currencies) = (standing.Pairs.Count, standing.Currencies.Count);
        foreach (var owned in added.Distinct().GroupBy(key => (key.Pair, key.Currency)))
        {
            var (pair, currency) = owned.Key;
            var isPair = pair != default;
            var (name, held) = isPair ? ($"{pair}", standing.Of(pair).Count) : ($"{currency}", standing.Of(currency).Count);
            var kind = isPair ? "pair" : "currency";
            if (held == 0 && (isPair ? ++pairs : ++currencies) > limits.MaxPairs)
                return Failure.BadInput($"{name} would be one {kind} too many: service.maxPairs is {limits.MaxPairs}.");
            if (held + owned.Count() > limits.MaxInstruments)
                return Failure.BadInput($"{name} would have too many instruments: service.maxInstruments is {limits.MaxInstruments}.");
        }
        return null;
    }
}

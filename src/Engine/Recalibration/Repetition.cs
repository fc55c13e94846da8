using System.Collections.Immutable;
using LsvStream.Domain.Clocks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Quotes;
using LsvStream.Quant.Doubts;
using LsvStream.Quant.Markets;

namespace LsvStream.Engine.Recalibration;

/// <summary>Tells when a market would only repeat the model that stands.</summary>
internal static class Repetition
{
    /// <summary>Quotes that were only sent again change nothing, unless time has told or a doubt has changed.</summary>
    public static bool Of(ModelDocument model, ResolvedMarket market, ImmutableArray<Quote> quotes)
    {
        static bool IsResent(Quote before, Quote now) => before == now || before == now with { Time = before.Time };
        var recorded = model.Provenance!.Quotes;
        return recorded.Length == quotes.Length
            && recorded.Zip(quotes, IsResent).All(resent => resent)
            && model.ValuationDate == market.ValuationDate
            && model.Clock is { } published
            && market.Clock is { } latest
            && !ClockDrift.Matters(published, latest)
            && MarketDoubts.AreSame(model.Warnings, market.Warnings);
    }
}

using System.Collections.Immutable;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Trades;

namespace LsvStream.Files;

/// <summary>What a set of files holds, in the order that it was written.</summary>
/// <param name="Messages">Quotes, in the groups that take effect together.</param>
/// <param name="Trades">Trades. A later one with the same id amends an earlier one.</param>
/// <param name="Fixings">Past fixings.</param>
/// <param name="Notes">What was chosen, assumed or left out, in words for the user.</param>
internal sealed record InputData(
    ImmutableArray<ImmutableArray<Quote>> Messages, ImmutableArray<Trade> Trades, ImmutableArray<Fixing> Fixings,
    ImmutableArray<string> Notes)
{
    private const int MaxPairsNamed = 30;

    public IEnumerable<Quote> Quotes => Messages.SelectMany(message => message);

    /// <summary>
    /// The standing quotes of <paramref name="pair"/>, or else of the only pair that the files are about.
    /// </summary>
    public Result<MarketSnapshot> Market(CurrencyPair? pair = null)
    {
        var standing = new StandingQuotes(Quotes);
        var withVols = standing.Pairs.Where(quoted => standing.Of(quoted).OfType<FxVolQuote>().Any()).ToList();
        List<CurrencyPair> candidates = pair is { } named
            ? [named]
            : withVols.Count > 0 ? withVols : [.. standing.Pairs];
        var names = candidates.Select(each => $"{each}").Order();
        return candidates switch
        {
            [var only] => new MarketSnapshot(only, 1, new TiedPoints(Quotes).Tie(standing.For(only))),
            [] => Failure.MissingData(
                "The files hold no FX quotes. A pair needs its spot, at least one vol, and curves."),
            _ => Failure.BadInput(
                $"The files hold several pairs: {string.Join(", ", names.Take(MaxPairsNamed))}. "
                + "Choose one with --pair."),
        };
    }

    /// <summary>The same data, then a tick of spot that the points follow.</summary>
    public InputData WithSpotTick(FxSpotQuote tick)
    {
        var points = new TiedPoints(Quotes);
        ImmutableArray<Quote> Tied(ImmutableArray<Quote> message) =>
            [.. message.Select(quote => points.Tie(quote, tick.Rate))];
        return this with { Messages = [.. Messages.Select(Tied), [tick]] };
    }
}

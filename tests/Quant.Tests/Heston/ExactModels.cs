using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Quant.Markets;

namespace LsvStream.Quant.Tests.Heston;

/// <summary>The model documents whose market vols come from closed forms.</summary>
internal static class ExactModels
{
    public static ModelDocument Read(string name) =>
        ModelJson.Parse(File.ReadAllBytes(TestFiles.Data($"models/{name}.json"))).Value;

    public static ImmutableArray<Smile> Smiles(ModelDocument model) =>
    [
        .. model.Fit.Quotes.GroupBy(quote => quote.Time).Select(quotes => new Smile(
            Tenor.Parse(quotes.First().Tenor).Value, default, default, quotes.Key, model.Forward(quotes.Key),
            [.. quotes.Select(quote => new SmilePoint(
                Pillar.Parse(quote.Pillar).Value,
                    Math.Log(quote.Strike / model.Forward(quote.Time)), quote.MarketVol))])),
    ];
}

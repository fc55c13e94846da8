using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Files.Tables;

namespace LsvStream.Files.Ore;

/// <summary>
/// The quotes that one day of an ORE file gives, and an account of what was chosen and what was passed over.
/// </summary>
internal sealed class OreMarket
{
    private const int MaxKindsNamed = 8;

    public OreMarket(List<OreLine> lines, InputCollector input)
    {
        var optionPairs = lines.Where(line => line.Key[0] == "FX_OPTION").Select(line => line.Pair)
            .OfType<CurrencyPair>()
            .Where(input.Wants).ToHashSet();
        var curves = lines.Where(line => line.Pair is null && line.Currency is { } currency && input.Wants(currency))
            .GroupBy(line => line.Currency!.Value).OrderBy(currency => currency.Key.Code, StringComparer.Ordinal)
            .Select(currency => new OreCurves(currency.Key, [.. currency])).Where(curve => curve.HasRates).ToList();
        // The two curves of a pair should be of one kind, or the gap between the kinds would pass for a currency basis.
        var concerned = optionPairs.SelectMany(pair => new[] { pair.Domestic, pair.Foreign }).ToHashSet();
        var overnight = curves.Where(curve => concerned.Count == 0 || concerned.Contains(curve.Currency))
            .All(curve => curve.HasLongOvernightCurve);
        foreach (var curve in curves)
        {
            var (rates, rateNote) = curve.Choose(overnight);
            var (caps, capNote) = OreCaps.Choose(curve.Currency, curve.Lines, [.. rates.Select(rate => rate.Quote)]);
            Quotes.AddRange([.. rates.Select(rate => ((Quote)rate.Quote, rate.Line)), .. caps]);
            Notes.Add($"{curve.Currency}: used {rateNote}; {capNote}.");
        }
        AddFx(lines.Where(line => line.Pair is not null).ToList(), optionPairs, input);
        NoteUnused(lines);
    }

    public List<(Quote Quote, OreLine Line)> Quotes { get; } = [];

    public List<string> Notes { get; } = [];

    private void AddFx(List<OreLine> lines, HashSet<CurrencyPair> optionPairs, InputCollector input)
    {
        var spots = lines.Where(line => line.Key[0] == "FX").Select(line => line.Pair).ToHashSet();
        foreach (var line in lines)
        {
            var pair = line.Pair!.Value;
            var inverse = Mirror.Of(pair);
            if (!input.Wants(pair) && !line.Number.IsSuccess)
                continue;
            FxQuote? quote = line.Key switch
            {
                ["FX", "RATE", _, _] when optionPairs.Contains(inverse) && !spots.Contains(inverse) =>
                    new FxSpotQuote(line.Time, inverse, 1 / line.Value),
                ["FX", "RATE", _, _] => new FxSpotQuote(line.Time, pair, line.Value),
                // ON, TN and SN are one-day swaps around the spot date, not points from spot.
                ["FXFWD", "RATE", _, _, var term]
                    when OreLine.TenorOf(term) is { Unit: TenorUnit.Week or TenorUnit.Month } tenor =>
                    new FxForwardQuote(line.Time, pair, tenor, line.Value),
                ["FX_OPTION", "RATE_LNVOL", _, _, var term, var strike]
                    when OreLine.TenorOf(term) is { } tenor && Pillar.Parse(strike) is { IsSuccess: true } pillar =>
                    new FxVolQuote(line.Time, pair, Words.AsOptionTenor(tenor), pillar.Value, line.Value),
                _ => null,
            };
            if (quote is null)
                continue;
            if (input.Wants(quote.Pair))
                Quotes.Add((quote, line));
            else
                input.Offer(quote, line.Place);
        }
    }

    private void NoteUnused(List<OreLine> lines)
    {
        var unused = lines.Except(Quotes.Select(used => used.Line), ReferenceEqualityComparer.Instance).Cast<OreLine>()
            .ToList();
        var kinds = unused.CountBy(line => line.Key[0]).OrderByDescending(kind => kind.Value).Take(MaxKindsNamed)
            .Select(kind => $"{kind.Value} {kind.Key}");
        if (unused.Count > 0)
            Notes.Add(
                $"Ignored {unused.Count} of {lines.Count} lines ({string.Join(", ", kinds)}): other pairs, curves and "
                + $"cap strikes, ON, TN and SN points, swaps of broken years, and tenors past {OreCurves.MaxYears}Y.");
    }
}

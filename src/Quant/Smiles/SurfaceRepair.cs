using LsvStream.Domain.Primitives;
using LsvStream.Quant.Markets;

namespace LsvStream.Quant.Smiles;

/// <summary>Chooses the quotes that can stand together, and names the rest. No vol is ever altered.</summary>
/// <remarks>
/// Whole smiles are admitted first: those at odds with the fewest others, then those most in line with their neighbours. Each
/// smile left over then keeps as many quotes as fit. So no dropped quote could be put back.
/// </remarks>
internal sealed class SurfaceRepair(CurrencyPair pair, IReadOnlyList<QuotedSmile> smiles, MarketWarnings warnings)
{
    private readonly List<PricedSmile> admitted = [];
    private readonly Suspicion suspicion = new(smiles);

    /// <summary>The smiles that stand, in time order.</summary>
    public IReadOnlyList<PricedSmile> Run()
    {
        var whole = smiles.Select(smile => new PricedSmile(smile, smile.Quotes)).ToList();
        var conflicts = CountConflicts(whole);
        if (whole.TrueForAll(smile => smile.Defect is null) && !conflicts.AsSpan().ContainsAnyExcept(0))
            return whole;

        List<QuotedSmile> leftOver = [];
        foreach (var i in Enumerable.Range(0, whole.Count).OrderBy(i => conflicts[i]).ThenBy(i => suspicion.Of(smiles[i])))
        {
            if (DefectOf(whole[i]) is null)
                admitted.Add(whole[i]);
            else
                leftOver.Add(smiles[i]);
        }
        foreach (var smile in leftOver.OrderBy(suspicion.Of))
            Salvage(smile);
        return [.. admitted.OrderBy(smile => smile.Time)];
    }

    private static int[] CountConflicts(List<PricedSmile> whole)
    {
        var conflicts = new int[whole.Count];
        for (var late = 0; late < whole.Count; late++)
        {
            for (var early = 0; early < late; early++)
            {
                if ((whole[early].Defect ?? whole[late].Defect) is null && Arbitrage.Between(whole[early], whole[late]) is not null)
                    (conflicts[early], conflicts[late]) = (conflicts[early] + 1, conflicts[late] + 1);
            }
        }
        return conflicts;
    }

    private void Salvage(QuotedSmile smile)
    {
        var byTrust = smile.Quotes.OrderBy(quote => quote.IsAtm ? 0 : 1).ThenBy(quote => suspicion.Of(smile, quote)).ToList();
        var kept = Enumerable.Reverse(byTrust).Select(dropped => byTrust.FindAll(quote => quote != dropped))
            .FirstOrDefault(rest => IsWhole(rest) && DefectOf(smile, rest) is null) ?? Grow(smile, byTrust);

        var dropped = smile.Quotes.Except(kept).ToList();
        var withAtm = dropped.Exists(quote => quote.IsAtm) ? dropped.FindAll(quote => quote.RestsOnAtm) : [];
        foreach (var quote in dropped.Except(withAtm))
        {
            var defect = DefectOf(smile, [.. kept, quote])!;
            var also = quote.IsAtm && withAtm.Count > 0 ? $", and with it {string.Join(", ", withAtm)}" : "";
            warnings.Add(defect.Code, $"Dropped {pair} {smile.Tenor} {quote}{also}: {defect.Reason}.");
        }
        if (kept.Count > 0)
            admitted.Add(Price(smile, kept));
    }

    /// <summary>Adds quotes one at a time until none fits. One that did not fit may do so once another is in.</summary>
    private List<SmileQuote> Grow(QuotedSmile smile, List<SmileQuote> byTrust)
    {
        List<SmileQuote> kept = [];
        while (byTrust.Except(kept).FirstOrDefault(quote => IsWhole([.. kept, quote]) && DefectOf(smile, [.. kept, quote]) is null) is { } next)
            kept.Add(next);
        return kept;
    }

    private static bool IsWhole(List<SmileQuote> quotes) =>
        quotes.Count > 0 && (quotes.Exists(quote => quote.IsAtm) || !quotes.Exists(quote => quote.RestsOnAtm));

    // Always in the smile's own order, so that one set of quotes has one verdict.
    private static PricedSmile Price(QuotedSmile smile, List<SmileQuote> quotes) => new(smile, [.. smile.Quotes.Where(quotes.Contains)]);

    private Defect? DefectOf(QuotedSmile smile, List<SmileQuote> quotes) => DefectOf(Price(smile, quotes));

    private Defect? DefectOf(PricedSmile smile) => smile.Defect ?? admitted
        .OrderBy(other => Math.Abs(other.Time - smile.Time))
        .Select(other => Arbitrage.Between(other, smile))
        .FirstOrDefault(defect => defect is not null);
}

using LsvStream.Domain.Primitives;
using LsvStream.Quant.Markets;

namespace LsvStream.Quant.Smiles;

/// <summary>Chooses the quotes that can stand together, and names the rest. No vol is ever altered.</summary>
/// <remarks>The longest run of whole smiles is admitted first. Each other then keeps as many quotes as fit.</remarks>
internal sealed class SurfaceRepair(CurrencyPair pair, IReadOnlyList<QuotedSmile> smiles, MarketWarnings warnings)
{
    // Suspicion is squashed below 1 on this scale, in shares of vol, so that it only ever breaks a tie in length.
    private const double SuspicionScale = 4;

    private readonly List<PricedSmile> admitted = [];
    private readonly Suspicion suspicion = new(smiles);

    /// <summary>The smiles that stand, in time order.</summary>
    public IReadOnlyList<PricedSmile> Run()
    {
        var sound = smiles
            .Select(smile => new PricedSmile(smile, smile.Quotes))
            .Where(smile => smile.Defect is null)
            .ToList();
        if (sound.Count == smiles.Count && AllAgree(sound))
            return sound;
        foreach (var smile in LongestRun(sound))
        {
            if (DefectOf(smile) is null)
                admitted.Add(smile);
        }
        foreach (var smile in smiles.Except(admitted.ConvertAll(smile => smile.Source)).OrderBy(suspicion.Of))
            Salvage(smile);
        return [.. admitted.OrderBy(smile => smile.Time)];
    }

    private static bool AllAgree(List<PricedSmile> sound)
    {
        for (var late = 1; late < sound.Count; late++)
        {
            for (var early = 0; early < late; early++)
            {
                if (Arbitrage.Between(sound[early], sound[late]) is not null)
                    return false;
            }
        }
        return true;
    }

    /// <summary>The most smiles of which each agrees with the one before; of equally many, the least suspect.</summary>
    private IEnumerable<PricedSmile> LongestRun(List<PricedSmile> sound)
    {
        List<Chain> chains = [];
        foreach (var smile in sound)
        {
            var before = chains
                .Where(chain => Arbitrage.Between(chain.Last, smile) is null)
                .MaxBy(chain => chain.Worth);
            var worth = 1 - Math.Tanh(suspicion.Of(smile.Source) / SuspicionScale) / (sound.Count + 1);
            chains.Add(new(smile, before, worth + (before?.Worth ?? 0)));
        }
        for (var chain = chains.MaxBy(chain => chain.Worth); chain is not null; chain = chain.Before)
            yield return chain.Last;
    }

    private void Salvage(QuotedSmile smile)
    {
        // Such an ATM causes the arbitrage. Keeping it at the cost of sound wings would keep the one bad quote.
        if (smile.HasWildAtm && smile.Quotes.All(quote => quote.IsAtm || quote.RestsOnAtm)
            && DefectOf(new(smile, smile.Quotes)) is { Code: WarningCode.CalendarArbitrage } calendar)
        {
            Report(smile, smile.Quotes[0], calendar);
            return;
        }
        var kept = MostThatFit(smile);
        var atmStands = kept.Exists(quote => quote.IsAtm);
        foreach (var quote in smile.Quotes.Except(kept).Where(quote => atmStands || !quote.RestsOnAtm))
            Report(smile, quote, DefectOf(Price(smile, [.. kept, quote]))!);
        if (kept.Count > 0)
            admitted.Add(Price(smile, kept));
    }

    private List<SmileQuote> MostThatFit(QuotedSmile smile)
    {
        var byTrust = smile.Quotes
            .OrderBy(quote => quote.IsAtm ? 0 : 1)
            .ThenBy(quote => suspicion.Of(smile, quote))
            .ToList();
        var allButOne = Enumerable.Reverse(byTrust).Select(dropped => byTrust.FindAll(quote => quote != dropped));
        var kept = allButOne.FirstOrDefault(rest => Fits(smile, rest)) ?? [];

        // A quote that does not fit may do so once another is in, so each round starts again from the most trusted.
        while (byTrust.Except(kept).FirstOrDefault(quote => Fits(smile, [.. kept, quote])) is { } next)
            kept.Add(next);
        return kept;
    }

    private void Report(QuotedSmile smile, SmileQuote dropped, Defect defect)
    {
        var spreads = string.Join(", ", smile.Quotes.Where(quote => dropped.IsAtm && quote.RestsOnAtm));
        var also = spreads.Length > 0 ? $", and with it {spreads}" : "";
        var hint = LooksLikePercent(smile, dropped)
            ? " A spread is larger than the ATM vol: is it a percent given for a decimal?"
            : "";
        warnings.Add(defect.Code, $"Dropped {pair} {smile.Tenor} {dropped}{also}: {defect.Reason}.{hint}");
    }

    private static bool LooksLikePercent(QuotedSmile smile, SmileQuote quote)
    {
        var atm = smile.Quotes[0].Vol;
        return quote.RestsOnAtm && Math.Max(Math.Abs(quote.Vol - atm), Math.Abs(quote.RiskReversal)) > atm;
    }

    private bool Fits(QuotedSmile smile, List<SmileQuote> quotes) =>
        quotes.Count > 0
        && (quotes.Exists(quote => quote.IsAtm) || !quotes.Exists(quote => quote.RestsOnAtm))
        && DefectOf(Price(smile, quotes)) is null;

    // Always in the smile's own order, so that one set of quotes has one verdict.
    private static PricedSmile Price(QuotedSmile smile, List<SmileQuote> quotes) =>
        new(smile, [.. smile.Quotes.Where(quotes.Contains)]);

    private Defect? DefectOf(PricedSmile smile) => smile.Defect ?? admitted
        .OrderBy(other => Math.Abs(other.Time - smile.Time))
        .Select(other => Arbitrage.Between(other, smile))
        .FirstOrDefault(defect => defect is not null);

    private sealed record Chain(PricedSmile Last, Chain? Before, double Worth);
}

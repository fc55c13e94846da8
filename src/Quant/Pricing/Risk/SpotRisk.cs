using System.Collections.Immutable;
using LsvStream.Domain.Risk;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Pricing.Marking;

namespace LsvStream.Quant.Pricing.Risk;

/// <summary>A book's spot ladder, and the gap at each barrier within its reach.</summary>
internal sealed class SpotRisk
{
    /// <summary>
    /// How far to each side of a barrier it is valued, as a share of the level: a hundredth of a pip.
    /// </summary>
    private const double Beside = 1e-6;

    /// <summary>As shares of spot, out to a very bad day for a major pair.</summary>
    private static readonly double[] Moves = [-0.05, -0.02, -0.01, -0.005, 0.005, 0.01, 0.02, 0.05];

    private readonly ValuedBook book;
    private readonly Func<MovedValue?>[][] rungs;
    private readonly Crossing[][] crossings;

    public SpotRisk(ValuedBook book, PricingEffort effort)
    {
        this.book = book;
        var moved = new MovedSpots(book, effort);
        var trades = Enumerable.Range(0, book.Trades.Length).ToList();
        rungs = [.. trades.Select(k => Array.ConvertAll(Moves, move => moved.Add(k, Level(move), withDelta: false)))];
        crossings = [.. trades.Select(k => NearBarriers(k).Select(barrier =>
        {
            var inwards = barrier.IsUpper ? -Beside : Beside;
            return new Crossing(
                barrier.Level,
                Before: moved.Add(k, barrier.Level * (1 + inwards), withDelta: true),
                After: moved.Add(k, barrier.Level * (1 - inwards), withDelta: true));
        }).ToArray())];
        moved.Value();
    }

    public ImmutableArray<LadderRung> Ladder(int trade) =>
        [.. Moves.Select((move, i) => new LadderRung(move, Level(move), Scaled(trade, rungs[trade][i]()?.Change)))];

    /// <summary>A barrier whose window is not open changes nothing as spot passes, and is left out.</summary>
    public ImmutableArray<BarrierGap> Gaps(int trade) =>
    [
        .. crossings[trade].Select(crossing => new BarrierGap(
            crossing.Level,
            Scaled(trade, crossing.After()?.Change),
            Scaled(trade, crossing.After()?.DeltaAmount - crossing.Before()?.DeltaAmount))),
    ];

    private double Level(double move) => book.Model.Spot * (1 + move);

    private IEnumerable<BarrierLevel> NearBarriers(int k)
    {
        if (book.Trades[k] is not BarrierTrade trade || book.Units[k]?.Position.Claims is not { } claims)
            return [];
        var watched = claims.Terms
            .SelectMany(term => new[] { term.Claim.Lower, term.Claim.Upper })
            .Where(barrier => barrier?.Opens == 0)
            .Select(barrier => barrier!.Level);
        return trade.Barriers
            .Where(barrier => barrier.Level >= Level(Moves[0]) && barrier.Level <= Level(Moves[^1]))
            .Where(barrier => watched.Contains(barrier.Level))
            .Distinct()
            .OrderBy(barrier => barrier.Level);
    }

    /// <summary>Adding zero turns a short position's −0 into 0.</summary>
    private double? Scaled(int trade, double? unit) =>
        book.Trades[trade].Size * unit is { } figure && double.IsFinite(figure) ? figure + 0.0 : null;

    private sealed record Crossing(double Level, Func<MovedValue?> Before, Func<MovedValue?> After);
}

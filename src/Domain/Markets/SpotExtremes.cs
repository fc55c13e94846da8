using System.Collections.Immutable;

namespace LsvStream.Domain.Markets;

/// <summary>One spot quote.</summary>
/// <param name="Time">The quote's own time.</param>
/// <param name="ReceivedAt">The timestamp of its Kafka record, which a trade's record can be compared with.</param>
/// <param name="Rate">The spot.</param>
internal readonly record struct SpotPoint(DateTimeOffset Time, DateTimeOffset ReceivedAt, double Rate);

/// <summary>
/// A bounded record of one FX day's spot, which gives the high and the low from any instant to the day's end. Every
/// point was really quoted, so a barrier is never found touched when it was not.
/// </summary>
/// <param name="Date">The valuation date of the quotes.</param>
/// <param name="Highs">The quotes that no later one of the day has matched or topped, oldest first.</param>
/// <param name="Lows">The quotes that no later one of the day has matched or undercut, oldest first.</param>
internal sealed record SpotExtremes(DateOnly Date, ImmutableArray<SpotPoint> Highs, ImmutableArray<SpotPoint> Lows)
{
    /// <summary>The day up to the Tokyo and the New York cut, if it had ticks by then. Recent days only.</summary>
    public ImmutableArray<SpotToCut> Cuts { get; init => field = value.IsDefault ? [] : value; } = [];

    /// <summary>Every tick that is kept, in no order and with repeats.</summary>
    public IEnumerable<SpotPoint> AllPoints() =>
        Highs.Concat(Lows).Concat(Cuts.SelectMany(cut => new[] { cut.High, cut.Low, cut.Last }));
}

/// <summary>The ticks of an FX day from its start up to and including the instant <paramref name="At"/>.</summary>
internal sealed record SpotToCut(DateTimeOffset At, SpotPoint High, SpotPoint Low, SpotPoint Last)
{
    public SpotToCut With(SpotPoint tick) => new(
        At,
        High: tick.Rate > High.Rate ? tick : High,
        Low: tick.Rate < Low.Rate ? tick : Low,
        Last: SpotStaircase.IsBefore(Last, tick) ? tick : Last);
}

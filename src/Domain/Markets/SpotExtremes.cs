using System.Collections.Immutable;

namespace LsvStream.Domain.Markets;

/// <summary>One spot quote.</summary>
/// <param name="Time">The quote's own time.</param>
/// <param name="ReceivedAt">The timestamp of its Kafka record, which a trade's record can be compared with.</param>
/// <param name="Rate">The spot.</param>
internal readonly record struct SpotPoint(DateTimeOffset Time, DateTimeOffset ReceivedAt, double Rate);

/// <summary>
/// A bounded record of one FX day's spot, which gives the high and the low from any instant to the day's end. Every point was
/// really quoted, so a barrier is never found touched when it was not.
/// </summary>
/// <param name="Date">The valuation date of the quotes.</param>
/// <param name="Highs">The quotes that no later quote of the day has equalled or exceeded, oldest and so highest first.</param>
/// <param name="Lows">The quotes that no later quote of the day has equalled or undercut, oldest and so lowest first.</param>
internal sealed record SpotExtremes(DateOnly Date, ImmutableArray<SpotPoint> Highs, ImmutableArray<SpotPoint> Lows);

namespace LsvStream.Domain.Markets;

/// <summary>The quote times of the first and the last of a run of spot ticks with no outage among them.</summary>
internal readonly record struct SpotPeriod(DateTimeOffset From, DateTimeOffset To);

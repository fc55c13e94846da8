using LsvStream.Domain.Settings;

namespace LsvStream.Ingest.Screening;

/// <summary>Judges a quote's time by the wall clock. A replay can be judged only by its own times.</summary>
internal sealed class Leads(FeedSettings settings)
{
    /// <summary>The least slip of a time zone, less the few minutes by which a true quote may trail.</summary>
    public static TimeSpan Leap { get; } = TimeSpan.FromMinutes(55);

    public TimeSpan Allowed { get; } = TimeSpan.FromSeconds(settings.AheadSeconds);

    public bool IsFuture(DateTimeOffset time, DateTimeOffset now) => time - now > Allowed;

    /// <summary>Whether a quote was live when it came, as against replayed or dated ahead.</summary>
    public bool IsOnTime(DateTimeOffset time, DateTimeOffset receivedAt) =>
        !IsFuture(time, receivedAt) && receivedAt - time < Leap;
}

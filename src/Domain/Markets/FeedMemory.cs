using System.Collections.Immutable;
using LsvStream.Domain.Controls;
using LsvStream.Domain.Quotes;

namespace LsvStream.Domain.Markets;

/// <summary>What Ingest needs, beside the rest of a snapshot, to go on after a restart as before it.</summary>
internal sealed record FeedMemory
{
    /// <summary>The feed's standing quotes that the snapshot does not show as they are.</summary>
    public ImmutableArray<Quote> Replaced { get; init => field = value.IsDefault ? [] : value; } = [];

    /// <summary>The places in the snapshot of the quotes that are not the feed's.</summary>
    public ImmutableArray<int> Imposed { get; init => field = value.IsDefault ? [] : value; } = [];

    /// <summary>Voided ticks, which count again if their void is taken back.</summary>
    public ImmutableArray<SpotPoint> Voided { get; init => field = value.IsDefault ? [] : value; } = [];

    /// <summary>The highs and lows that sharp ticks put out of the record, which return if those are voided.</summary>
    public ImmutableArray<Eclipse> Eclipses { get; init => field = value.IsDefault ? [] : value; } = [];

    /// <summary>The standing spot tick.</summary>
    public SpotPoint? Spot { get; init; }

    /// <summary>Whether a second tick has borne the standing spot out.</summary>
    public bool IsSpotProven { get; init; }

    /// <summary>How many spot ticks have come in a row with no lull, up to those of a steady feed.</summary>
    public int SteadyTicks { get; init; }

    /// <summary>The time that the pair's market has reached.</summary>
    public DateTimeOffset? Clock { get; init; }

    /// <summary>Quote times up to this one are known to be ahead, since spot went on behind them.</summary>
    public DateTimeOffset? Refuted { get; init; }
}

/// <summary>The points that one tick put out of the record.</summary>
/// <param name="Time">The tick's time.</param>
/// <param name="Jump">The size of its log move from the tick before.</param>
/// <param name="Points">The points.</param>
internal sealed record Eclipse(DateTimeOffset Time, double Jump, ImmutableArray<SpotPoint> Points);

/// <summary>Ingest's own voids, of ticks that stood for want of history and then proved wild.</summary>
internal static class AutomaticVoid
{
    private const string IdPrefix = "lsv:wild:";

    public static bool IsAutomatic(this VoidSpot voided) => voided.Id.StartsWith(IdPrefix, StringComparison.Ordinal);

    public static VoidSpot Of(FxSpotQuote wild) => new(wild.Pair, wild.Time, wild.Time)
    {
        Id = $"{IdPrefix}{wild.Pair}:{wild.Time.UtcDateTime:O}",
        By = "ingest",
        Reason = $"The following ticks showed {wild.Rate} to be wild",
    };
}

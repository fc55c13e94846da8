using System.Collections.Immutable;
using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;

namespace LsvStream.Domain.Models;

/// <summary>How a model was made, and the inputs that reproduce it.</summary>
public sealed record ModelProvenance
{
    /// <summary>The sequence number of the market snapshot.</summary>
    public long SnapshotSequence { get; init; }

    /// <summary>The model that seeded this one; null after a cold start.</summary>
    public string? ParentModelId { get; init; }

    /// <summary>Why the calibration started where it did, in words.</summary>
    public string Reason { get; init => field = value ?? ""; } = "";

    /// <summary>The seed of the particles.</summary>
    public int Seed { get; init; }

    /// <summary>How many particles estimated the rates correction; 0 with deterministic rates.</summary>
    public int Particles { get; init; }

    /// <summary>Each stage, in order.</summary>
    public ImmutableArray<StageReport> Stages { get; init => field = value.IsDefault ? [] : value; } = [];

    /// <summary>The snapshot's quotes.</summary>
    [JsonIgnore]
    internal ImmutableArray<Quote> Quotes
    {
        get => OtherQuotes.AddRange(TomNextQuotes ?? []).AddRange(TouchQuotes ?? []);
        init
        {
            var all = value.IsDefault ? [] : value;
            var rest = all.RemoveAll(quote => quote is FxTouchQuote);
            OtherQuotes = rest.RemoveAll(IsTomNext);
            TomNextQuotes = OtherQuotes.Length < rest.Length ? rest.RemoveAll(quote => !IsTomNext(quote)) : null;
            TouchQuotes = rest.Length < all.Length ? all.RemoveAll(quote => quote is not FxTouchQuote) : null;
        }
    }

    [JsonInclude]
    [JsonPropertyName("quotes")]
    internal ImmutableArray<Quote> OtherQuotes { get; init => field = value.IsDefault ? [] : value; } = [];

    /// <summary>Written apart, since release 1.0 refuses a whole model for a tenor that it cannot read.</summary>
    [JsonInclude]
    internal ImmutableArray<Quote>? TomNextQuotes { get; init; }

    /// <summary>Written apart for a like reason: a model whose touches were all dropped is of version 1.</summary>
    [JsonInclude]
    internal ImmutableArray<Quote>? TouchQuotes { get; init; }

    /// <summary>The settings that bear on this pair's numbers.</summary>
    [JsonInclude]
    internal ModelSettings? Settings { get; init; }

    /// <summary>What a warm start needs. Opaque to subscribers.</summary>
    [JsonInclude]
    [JsonConverter(typeof(Base64TextConverter))]
    internal string? WarmState { get; init; }

    private static bool IsTomNext(Quote? quote) => quote is not null && InstrumentKey.Of(quote).Tenor == Tenor.TomNext;
}

/// <summary>What one stage of a calibration did.</summary>
/// <param name="Name">The stage, such as <c>localVol</c>.</param>
/// <param name="Action">Whether it ran.</param>
/// <param name="Milliseconds">Its wall time.</param>
public sealed record StageReport(string Name, StageAction Action, double Milliseconds);

/// <summary>Whether a stage ran.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<StageAction>))]
public enum StageAction
{
    /// <summary>It ran from the start.</summary>
    Ran,

    /// <summary>It ran from a checkpoint at an expiry.</summary>
    Resumed,

    /// <summary>An earlier result stands.</summary>
    Reused,

    /// <summary>The model does not need it.</summary>
    Skipped,
}

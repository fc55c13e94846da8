using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Markets;

/// <summary>Whether a pair's latest market calibrated. Published only when the state or its reason changes.</summary>
/// <param name="Pair">The pair.</param>
/// <param name="Sequence">Rises with each status of the pair.</param>
/// <param name="State">The outcome.</param>
/// <param name="Reason">What is missing or went wrong; empty when the market calibrated.</param>
/// <param name="Since">When this outcome was first seen, by the wall clock.</param>
internal sealed record PairStatus(
    CurrencyPair Pair, long Sequence, PairState State, string Reason, DateTimeOffset Since)
{
    public int SchemaVersion { get; init => field = value == 0 ? 1 : value; } = 1;
}

[JsonConverter(typeof(CamelCaseEnumConverter<PairState>))]
internal enum PairState
{
    /// <summary>The latest model fits the latest market.</summary>
    Calibrated,

    /// <summary>A quote that the calibration needs has not arrived.</summary>
    Waiting,

    /// <summary>The calibration failed, and the last good model stands.</summary>
    Failed,
}

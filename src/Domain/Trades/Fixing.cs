using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Trades;

/// <summary>A pair's official rate on one date, for every trade that fixes then.</summary>
internal sealed record Fixing(CurrencyPair Pair, DateOnly Date, double Rate)
{
    /// <summary>The <c>type</c> that tells a fixing from a quote or a trade in a file.</summary>
    public const string TypeName = "fxFixing";

    [JsonPropertyOrder(-1)]
    public string Type { get; } = TypeName;

    /// <summary>The Kafka key, such as <c>EURUSD/2016-04-18</c>, so that compaction keeps every date.</summary>
    [JsonIgnore]
    public string Key => KeyOf(Pair, Date);

    public static string KeyOf(CurrencyPair pair, DateOnly date) => $"{pair}/{date:O}";
}

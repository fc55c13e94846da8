using System.Text.Json;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;

namespace LsvStream.Publisher.Book;

/// <summary>One version of a trade. Each change is a new instance, and instances are compared by reference.</summary>
internal sealed record Booking
{
    /// <summary>Every mark repeats its terms, so only short ones are worth that while the topic has them.</summary>
    private const int RoutineTermsBytes = 2 * 1024;

    /// <summary>Half of the 128 kB to which readers limit a mark.</summary>
    private const int MaxTermsBytes = 64 * 1024;

    private readonly JsonElement? terms;
    private readonly int termsBytes;

    public Booking(Trade trade)
        : this(trade.Heading())
    {
        var json = TradeJson.Serialize(trade);
        Trade = trade;
        termsBytes = json.Length;
        terms = termsBytes <= MaxTermsBytes ? JsonElement.Parse(json) : null;
    }

    /// <summary>A trade whose terms are not known.</summary>
    public Booking(Mark heading) => Heading = heading;

    /// <summary>What every mark of the trade starts from.</summary>
    public Mark Heading { get; }

    /// <summary>The last good terms, if any are known.</summary>
    public Trade? Trade { get; }

    public string Id => Heading.TradeId;

    public CurrencyPair Pair => Heading.Pair;

    /// <summary>The timestamp of the first version that this instance saw.</summary>
    public required DateTimeOffset BookedAt { get; init; }

    /// <summary>A watch begun before this is of an earlier trade of the id. Null if none is known of.</summary>
    public DateTimeOffset? FormerLifeEnd { get; init; }

    /// <summary>The id of the trades topic that it was read from.</summary>
    public string? TopicId { get; init; }

    /// <summary>Whether that topic has been emptied or replaced since.</summary>
    public bool IsLost { get; init; }

    /// <summary>Why the trade's last message was refused, if it was.</summary>
    public Failure? Refusal { get; init; }

    /// <summary>What its marks must remember, for a restart to bring it back.</summary>
    public BookMemory Memory => new()
    {
        Terms = termsBytes <= RoutineTermsBytes || IsLost || Refusal is not null ? terms : null,
        TopicId = TopicId,
        Lost = IsLost,
    };

    public bool Equals(Booking? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => Id.GetHashCode(StringComparison.Ordinal);
}

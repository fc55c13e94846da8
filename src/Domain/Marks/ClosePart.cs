using System.Collections.Immutable;
using System.Text.Json.Serialization;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Subscribers;

namespace LsvStream.Domain.Marks;

/// <summary>
/// One message of a day's close, which is too large for one: the model, a page of marks, or the summary. The summary
/// is written last, so a close is whole once it has one.
/// </summary>
internal sealed record ClosePart
{
    public int SchemaVersion { get; init => field = value == 0 ? 1 : value; } = 1;

    public required CurrencyPair Pair { get; init; }

    public required DateOnly Date { get; init; }

    public long Sequence { get; init; }

    /// <summary>In the summary only.</summary>
    public BookTotals? Totals { get; init; }

    /// <summary>In the summary: how many pages of marks there are.</summary>
    public int? Pages { get; init; }

    /// <summary>In the summary: false if the model was gone, and the marks are the last that stood that day.</summary>
    public bool? HasModel { get; init; }

    [JsonConverter(typeof(EmbeddedModelConverter))]
    public ModelDocument? Model { get; init; }

    /// <summary>Numbers a page of marks, from 0.</summary>
    public int? Page { get; init; }

    public ImmutableArray<Mark>? Marks { get; init; }

    [JsonIgnore]
    public string Key =>
        Model is not null ? ModelKey(Pair, Date)
        : Page is { } page ? PageKey(Pair, Date, page)
        : SummaryKey(Pair, Date);

    public static string SummaryKey(CurrencyPair pair, DateOnly date) => $"{pair}/{date:O}";

    public static string ModelKey(CurrencyPair pair, DateOnly date) => $"{SummaryKey(pair, date)}/model";

    public static string PageKey(CurrencyPair pair, DateOnly date, int page) =>
        $"{SummaryKey(pair, date)}/marks/{page}";
}

using System.Text.Json;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging.State;

namespace LsvStream.Publisher.Closes;

/// <summary>One valuation date of a pair.</summary>
/// <param name="Date">The date.</param>
/// <param name="OpenedAt">When its first model reached Kafka.</param>
/// <param name="Last">Its last model so far.</param>
internal sealed record ModelDay(DateOnly Date, DateTimeOffset OpenedAt, TopicEntry<ModelDocument> Last);

/// <summary>The last model of each of a pair's recent days, from every record that passes, restored ones too.</summary>
internal sealed class ClosingModels
{
    /// <summary>Bounds memory. A replay can roll this many days while one pass runs, and lose no close.</summary>
    private const int MaxDays = 16;

    private readonly Dictionary<CurrencyPair, List<ModelDay>> pairs = [];

    public ClosingModels(TopicTable<ModelDocument> models, TopicTable<ClosePart> closes)
    {
        models.Applied += Take;

        // An instance that does not own the pair learns here which days it need not keep for a takeover.
        closes.Changed += part =>
        {
            if (!part.IsTombstone && CloseArchive.DateOf(part) is { IsSuccess: true, Value: var date })
                ForgetBefore(part.Pair, date);
        };
    }

    /// <summary>Oldest first.</summary>
    public List<ModelDay> Of(CurrencyPair pair)
    {
        lock (pairs)
            return [.. pairs.GetValueOrDefault(pair) ?? []];
    }

    public void ForgetBefore(CurrencyPair pair, DateOnly date)
    {
        lock (pairs)
            pairs.GetValueOrDefault(pair)?.RemoveAll(day => day.Date < date);
    }

    private void Take(TopicEntry<ModelDocument> entry)
    {
        if (ValuationDateIn(entry.Record.Value) is not { } date)
            return;
        lock (pairs)
        {
            pairs.TryAdd(entry.Pair, []);
            var days = pairs[entry.Pair];
            var openedAt = days.Find(day => day.Date == date)?.OpenedAt ?? entry.Record.Timestamp;

            // A later day came from a quote stamped ahead, which has been mended.
            days.RemoveAll(day => day.Date >= date);
            days.Add(new(date, openedAt, entry));
            if (days.Count > MaxDays)
                days.RemoveAt(0);
        }
    }

    /// <summary>The date is near the start of a document, so this spares parsing models that nobody uses.</summary>
    private static DateOnly? ValuationDateIn(ReadOnlySpan<byte> model)
    {
        try
        {
            var reader = new Utf8JsonReader(model);
            reader.Read();
            while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
            {
                if (reader.ValueTextEquals("valuationDate"u8) && reader.Read())
                    return DateOnly.FromDateTime(reader.GetDateTime());
                reader.Skip();
            }
            return null;
        }
        catch (Exception error) when (error is JsonException or FormatException or InvalidOperationException)
        {
            return null;
        }
    }
}

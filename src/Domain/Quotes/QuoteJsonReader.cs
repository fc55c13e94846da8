using System.Globalization;
using System.Text;
using System.Text.Json;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;

namespace LsvStream.Domain.Quotes;

/// <summary>Reads one JSON object as a quote, in one pass and with its fields in any order.</summary>
internal static class QuoteJsonReader
{
    // 1973 to 2286: a time in seconds falls below, and one in microseconds above.
    private const double MinEpochMilliseconds = 1e11;
    private const double MaxEpochMilliseconds = 1e13;

    private static readonly WordCache<QuoteType> Types = new(EnumWords<QuoteType>.Parse);
    private static readonly WordCache<CapVolType> VolTypes = new(EnumWords<CapVolType>.Parse);
    private static readonly WordCache<Currency> Currencies = new(Currency.Parse);
    private static readonly WordCache<CurrencyPair> Pairs = new(CurrencyPair.Parse);
    private static readonly WordCache<Tenor> Tenors = new(Tenor.Parse);
    private static readonly WordCache<Pillar> Pillars = new(Pillar.Parse);
    private static readonly WordCache<TouchProduct> Products = new(EnumWords<TouchProduct>.Parse);
    private static readonly WordCache<PaymentTime> PaymentTimes = new(EnumWords<PaymentTime>.Parse);

    /// <summary>As Python's <c>str</c> and C's <c>%z</c> write: a space for the T, or no colon in the offset.</summary>
    private static readonly string[] LooserTimes = ["yyyy-MM-dd HH:mm:ss.FFFFFFFK", "yyyy-MM-ddTHH:mm:ss.FFFFFFFK"];

    /// <summary>Reads from the object's first token to its last.</summary>
    public static Result<Quote> Read(ref Utf8JsonReader reader) =>
        reader.TokenType == JsonTokenType.StartObject
            ? ReadFields(ref reader).ToQuote()
            : Failure.BadInput("A quote must be a JSON object.");

    public static QuoteFields ReadFields(ref Utf8JsonReader reader)
    {
        var fields = new QuoteFields();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = reader.ValueIsEscaped ? Encoding.UTF8.GetBytes(reader.GetString()!) : reader.ValueSpan;
            reader.Read();
            if (reader.TokenType != JsonTokenType.Null)
                ReadField(name, ref reader, ref fields);
            reader.Skip();
        }
        return fields;
    }

    private static void ReadField(scoped ReadOnlySpan<byte> name, ref Utf8JsonReader reader, ref QuoteFields fields)
    {
        if (name.SequenceEqual("type"u8))
            fields.Type = Types.Read(ref reader);
        else if (name.SequenceEqual("time"u8))
            fields.Time = ReadTime(ref reader);
        else if (name.SequenceEqual("pair"u8))
            fields.Pair = Pairs.Read(ref reader);
        else if (name.SequenceEqual("tenor"u8))
            fields.Tenor = Tenors.Read(ref reader);
        else if (name.SequenceEqual("pillar"u8))
            fields.Pillar = Pillars.Read(ref reader);
        else if (name.SequenceEqual("vol"u8))
            fields.Vol = ReadNumber(ref reader);
        else if (name.SequenceEqual("currency"u8))
            fields.Currency = Currencies.Read(ref reader);
        else if (name.SequenceEqual("rate"u8))
            fields.Rate = ReadNumber(ref reader);
        else if (name.SequenceEqual("points"u8))
            fields.Points = ReadNumber(ref reader);
        else if (name.SequenceEqual("volType"u8))
            fields.VolType = VolTypes.Read(ref reader);
        else if (name.SequenceEqual("strike"u8))
            fields.Strike = ReadNumber(ref reader);
        else if (name.SequenceEqual("shift"u8))
            fields.Shift = ReadNumber(ref reader);
        else if (name.SequenceEqual("expiry"u8))
            fields.Expiry = ReadDate(ref reader);
        else if (name.SequenceEqual("bid"u8))
            fields.Bid = ReadNumber(ref reader);
        else if (name.SequenceEqual("ask"u8))
            fields.Ask = ReadNumber(ref reader);
        else if (name.SequenceEqual("spot"u8))
            fields.Spot = ReadNumber(ref reader);
        else
            ReadTouchField(name, ref reader, ref fields);
    }

    private static void ReadTouchField(
        scoped ReadOnlySpan<byte> name, ref Utf8JsonReader reader, ref QuoteFields fields)
    {
        if (name.SequenceEqual("price"u8))
            fields.TouchPrice = ReadNumber(ref reader);
        else if (name.SequenceEqual("product"u8))
            fields.Product = Products.Read(ref reader);
        else if (name.SequenceEqual("lower"u8))
            fields.Lower = ReadNumber(ref reader);
        else if (name.SequenceEqual("upper"u8))
            fields.Upper = ReadNumber(ref reader);
        else if (name.SequenceEqual("payoutCurrency"u8))
            fields.PayoutCurrency = Currencies.Read(ref reader);
        else if (name.SequenceEqual("payAt"u8))
            fields.PayAt = PaymentTimes.Read(ref reader);
    }

    private static Result<double> ReadNumber(ref Utf8JsonReader reader) => reader.TokenType switch
    {
        JsonTokenType.Number => reader.TryGetDouble(out var number) ? number : double.NaN,
        JsonTokenType.String =>
            Failure.BadInput($"it must be a number, not the string {UserText.Quote(reader.GetString())}."),
        _ => Failure.BadInput("it must be a number."),
    };

    public static Result<DateTimeOffset> ReadTime(ref Utf8JsonReader reader)
    {
        if (reader.TokenType == JsonTokenType.Number)
            return FromEpoch(reader.TryGetDouble(out var milliseconds) ? milliseconds : double.NaN);
        if (reader.TokenType == JsonTokenType.String && reader.TryGetDateTime(out var time))
        {
            // A time with no offset is UTC, whatever the machine's zone.
            if (time.Kind != DateTimeKind.Local)
                return new DateTimeOffset(time, TimeSpan.Zero);
            if (reader.TryGetDateTimeOffset(out var withOffset))
                return withOffset;
        }
        return reader.TokenType == JsonTokenType.String && DateTimeOffset.TryParseExact(
            reader.GetString(), LooserTimes, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var lax)
            ? lax
            : Failure.BadInput("it must be an ISO 8601 time, such as 2016-03-18T16:00:00Z, or epoch milliseconds.");
    }

    private static Result<DateTimeOffset> FromEpoch(double milliseconds) => milliseconds switch
    {
        >= MinEpochMilliseconds and <= MaxEpochMilliseconds =>
            DateTimeOffset.FromUnixTimeMilliseconds((long)Math.Round(milliseconds)),
        _ => Failure.BadInput(
            $"{milliseconds} is not an ISO 8601 time, nor epoch milliseconds, which have 13 digits: 1458316800000."),
    };

    private static Result<DateOnly> ReadDate(ref Utf8JsonReader reader) =>
        reader.TokenType == JsonTokenType.String && reader.TryGetDateTime(out var date)
            ? DateOnly.FromDateTime(date.Kind == DateTimeKind.Local ? reader.GetDateTimeOffset().DateTime : date)
            : Failure.BadInput("it must be an ISO 8601 date, such as 2017-03-20.");
}

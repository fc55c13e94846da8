using System.Text;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Trades;
using Microsoft.Extensions.Time.Testing;

namespace LsvStream.Files.Tests;

/// <summary>Reads a file that a test has made, at a fixed time.</summary>
internal static class Load
{
    public static DateTimeOffset Now { get; } = new(2025, 6, 2, 9, 0, 0, TimeSpan.Zero);

    public static FileHints EurUsd { get; } =
        new() { Pair = CurrencyPair.Parse("EURUSD").Value, Date = new(2025, 3, 14) };

    public static Result<InputData> Bytes(byte[] content, FileHints? hints = null) =>
        InputFiles.Read([("in", content)], hints ?? new(), new FakeTimeProvider(Now));

    public static Result<InputData> Text(string text, FileHints? hints = null) =>
        Bytes(Encoding.UTF8.GetBytes(text), hints);

    /// <summary>Several files, which are named by their numbers from 1.</summary>
    public static Result<InputData> Texts(FileHints hints, params string[] texts) => InputFiles.Read(
        texts.Select((text, index) => ($"{index + 1}", Encoding.UTF8.GetBytes(text))),
        hints,
        new FakeTimeProvider(Now));

    public static Result<InputData> Path(string path, FileHints? hints = null) =>
        InputFiles.Read([path], hints ?? new(), new FakeTimeProvider(Now));

    /// <summary>Each quote in short, such as <c>EURUSD 1Y ATM 0.085</c>.</summary>
    public static string[] Prices(this Result<InputData> read) =>
        [.. read.Value.Quotes.Select(quote => $"{InstrumentKey.Of(quote)} {Price(quote)}")];

    /// <summary>Everything read, to the last digit.</summary>
    public static string[] Json(this Result<InputData> read) =>
    [
        .. read.Value.Quotes.Select(QuoteJson.Serialize).Concat(read.Value.Trades.Select(TradeJson.Serialize))
            .Select(Encoding.UTF8.GetString).Order(StringComparer.Ordinal),
    ];

    public static double Price(Quote quote) => quote switch
    {
        RateQuote rate => rate.Rate,
        CapQuote cap => cap.Vol,
        FxSpotQuote spot => spot.Rate,
        FxForwardQuote forward => forward.Points,
        _ => ((FxVolQuote)quote).Vol,
    };
}

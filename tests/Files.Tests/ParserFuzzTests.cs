using System.Text;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.Domain.Trades;

namespace LsvStream.Files.Tests;

/// <summary>
/// Every parser answers damaged input with a value that can be written back, or a printable refusal, and never throws
/// or
/// hangs. <c>LSV_FUZZ_ROUNDS</c> makes the run longer.
/// </summary>
public sealed class ParserFuzzTests
{
    private const int HangMilliseconds = 240_000;

    private static readonly int Rounds =
        int.TryParse(Environment.GetEnvironmentVariable("LSV_FUZZ_ROUNDS"), out var asked) ? asked : 300;

    [Fact(Timeout = HangMilliseconds)]
    public Task Quote_messages() => FuzzText(
        [.. Sample("eurusd-ore.txt").Messages[0].Chunk(4).Select(quotes => QuoteJson.Serialize([.. quotes]))],
        json => Check(QuoteJson.Parse(json), quotes =>
            Assert.Equal(quotes.ToArray(), QuoteJson.Parse(QuoteJson.Serialize(quotes)).Value)),
        TestContext.Current.CancellationToken);

    [Fact(Timeout = HangMilliseconds)]
    public Task Trades() => FuzzText(
        [.. Sample("eurusd-trades.csv").Trades.Select(TradeJson.Serialize)],
        json =>
            Check(TradeJson.Parse(json), trade => Assert.True(TradeJson.Parse(TradeJson.Serialize(trade)).IsSuccess)),
        TestContext.Current.CancellationToken);

    [Fact(Timeout = HangMilliseconds)]
    public Task Settings() => FuzzText(
        [File.ReadAllBytes(TestFiles.Sample("paper.config.json"))],
        json => Check(SettingsJson.Parse(json), settings => Assert.True(SettingsJson.Validate(settings).IsSuccess)),
        TestContext.Current.CancellationToken);

    [Fact(Timeout = HangMilliseconds)]
    public Task Model_documents()
    {
        var model = ModelJson.Parse(File.ReadAllBytes(TestFiles.Data("models/heston-2cir.json"))).Value;
        var market = Sample("eurusd-grid.csv").Market().Value;
        var small = model with
        {
            Pair = market.Pair,
            Fit = new() { Quotes = model.Fit.Quotes[..2] },
            Provenance = new() { Quotes = market.Quotes[..2], Settings = new LsvSettings().For(market.Pair) },
        };
        return FuzzText(
            [ModelJson.Serialize(small)],
            json =>
                Check(ModelJson.Parse(json), read =>
                    Assert.True(ModelJson.Serialize(read).Length > 0 && read.Forward(1) >= 0)),
            TestContext.Current.CancellationToken);
    }

    [Theory(Timeout = HangMilliseconds)]
    [InlineData("eurusd-grid.csv")]
    [InlineData("eurusd-rates.csv")]
    [InlineData("eurusd-trades.csv")]
    [InlineData("eurusd-ore.txt")]
    [InlineData("synthetic-stress.jsonl")]
    public Task Text_files(string sample) =>
        FuzzText([File.ReadAllBytes(TestFiles.Sample(sample))], CheckFile, TestContext.Current.CancellationToken);

    [Fact(Timeout = HangMilliseconds)]
    public Task Workbooks()
    {
        var original = File.ReadAllBytes(TestFiles.Sample("usdjpy-desk.xlsx"));
        return Fuzz(round => new Mutator(round).Workbook(original), CheckFile, TestContext.Current.CancellationToken);
    }

    private static InputData Sample(string name) => Load.Path(TestFiles.Sample(name)).Value;

    private static Failure? CheckFile(byte[] content) => Check(Load.Bytes(content), data =>
    {
        Assert.All(data.Messages, message => Assert.True(QuoteJson.Parse(QuoteJson.Serialize(message)).IsSuccess));
        Assert.DoesNotContain(string.Concat(data.Notes), char.IsControl);
    });

    private static Failure? Check<T>(Result<T> read, Action<T> checkValue)
    {
        if (read.IsSuccess)
            checkValue(read.Value);
        else
            Assert.DoesNotContain(read.Failure.Message, char.IsControl);
        return read.Failure;
    }

    private static Task FuzzText(byte[][] originals, Func<byte[], Failure?> parse, CancellationToken cancel) =>
        Fuzz(round =>
            new Mutator(round).Text(Encoding.UTF8.GetString(originals[round % originals.Length])), parse, cancel);

    private static Task Fuzz(Func<int, byte[]> damage, Func<byte[], Failure?> parse, CancellationToken cancel) =>
        Task.Run(
        () =>
        {
            var refused = 0;
            for (var round = 0; round < Rounds; round++)
            {
                var input = damage(round);
                if (Record.Exception(() => refused += parse(input) is null ? 0 : 1) is { } crash)
                    Assert.Fail($"Round {round}: {crash}\n{Encoding.UTF8.GetString(input)}");
            }
            // Both outcomes must occur, or the damage is too light or too heavy to test anything.
            Assert.InRange(refused, 1, Rounds - 1);
        }, cancel);
}

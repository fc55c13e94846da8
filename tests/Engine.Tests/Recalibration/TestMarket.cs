using System.Collections.Immutable;
using System.Text;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.Engine.Recalibration;
using LsvStream.Quant.Pricing.Repricing;

namespace LsvStream.Engine.Tests.Recalibration;

/// <summary>A pair's quotes and its calibrator, ticked by a test.</summary>
internal sealed class TestMarket
{
    private long sequence;

    public TestMarket(IEnumerable<Quote> quotes, string settings = "{}", ShortRateCache? cache = null)
    {
        var standing = new StandingQuotes(quotes);
        (Pair, Settings) = (standing.Pairs.Single(), SettingsJson.Parse(Encoding.UTF8.GetBytes(settings)).Value);
        (Quotes, Calibrator) = (standing.For(Pair), new(Pair, Settings, cache ?? new(), TimeProvider.System));
    }

    public CurrencyPair Pair { get; }

    public LsvSettings Settings { get; }

    public PairCalibrator Calibrator { get; }

    public ImmutableArray<Quote> Quotes { get; set; }

    public static IEnumerable<Quote> Read(string path) =>
        File.ReadLines(path).SelectMany(line => QuoteJson.Parse(Encoding.UTF8.GetBytes(line)).Value);

    public static IEnumerable<Quote> PaperQuotes() => Read(TestFiles.Sample("synthetic-paper.jsonl"));

    /// <summary>The paper's market with few particles, for tests of what runs rather than of accuracy.</summary>
    public static TestMarket Quick(ShortRateCache? cache = null) => new(PaperQuotes(), """{"calibration":{"particles":8192}}""", cache);

    public static StageAction Action(ModelDocument model, string stage) =>
        model.Provenance!.Stages.Single(report => report.Name == stage).Action;

    public static ImmutableArray<RepricedQuote> Simulate(ModelDocument model, int paths) =>
        VanillaRepricer.Reprice(model, paths, 99, null, TestContext.Current.CancellationToken);

    /// <summary>Fails when fresh paths find a quote out by more than the limit and their own noise can explain.</summary>
    public static void AssertWithin(double limitBp, ModelDocument model, int paths) => Assert.All(
        Simulate(model, paths), quote => Assert.True(Math.Abs(quote.ErrorBp) <= limitBp + 4 * quote.StandardErrorBp, $"{quote}"));

    public TestMarket Change<T>(Func<T, T> change)
        where T : Quote
    {
        Quotes = [.. Quotes.Select(quote => quote is T match ? change(match) : quote)];
        return this;
    }

    public Result<ModelDocument?> TryCalibrate() =>
        Calibrator.Calibrate(new(Pair, ++sequence, Quotes), sequence, TestContext.Current.CancellationToken);

    public ModelDocument Calibrate() => Assert.IsType<ModelDocument>(TryCalibrate().Value);
}

using System.Collections.Immutable;
using System.Text;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.Engine.Background;
using LsvStream.Engine.Recalibration;
using LsvStream.Quant.Markets;
using LsvStream.Quant.Pricing.Repricing;

namespace LsvStream.Engine.Tests.Recalibration;

/// <summary>A pair's quotes and its calibrator, ticked by a test.</summary>
internal sealed class TestMarket
{
    /// <summary>Few particles, for tests of what runs and not of accuracy.</summary>
    public const string QuickSettings = """{"calibration":{"particles":8192}}""";

    private long sequence;

    public TestMarket(
        IEnumerable<Quote> quotes, string settings = "{}", ShortRateCache? cache = null,
        BackgroundRenewals? background = null)
    {
        var standing = new StandingQuotes(quotes);
        Pair = standing.Pairs.Single();
        Settings = SettingsJson.Parse(Encoding.UTF8.GetBytes(settings)).Value;
        Quotes = standing.For(Pair);
        Calibrator = new(Pair, Settings, cache ?? new(), TimeProvider.System)
        {
            Background = background,
            Renewed = () => Wakings++,
        };
    }

    public CurrencyPair Pair { get; }

    public LsvSettings Settings { get; }

    public PairCalibrator Calibrator { get; }

    public ImmutableArray<Quote> Quotes { get; set; }

    /// <summary>How often the calibrator has asked to be run again.</summary>
    public int Wakings { get; private set; }

    public CalibrationTask Task =>
        new(new MarketResolver(Pair, Settings.For(Pair)).Resolve(Quotes).Value, Settings.For(Pair));

    public static IEnumerable<Quote> Read(string path) => QuoteLines.Parse(File.ReadAllText(path)).Value;

    public static IEnumerable<Quote> PaperQuotes() => Read(TestFiles.Sample("synthetic-paper.jsonl"));

    public static TestMarket Quick(ShortRateCache? cache = null) => new(PaperQuotes(), QuickSettings, cache);

    public static StageAction Action(ModelDocument model, string stage) =>
        model.Provenance!.Stages.Single(report => report.Name == stage).Action;

    public static ImmutableArray<RepricedQuote> Simulate(ModelDocument model, int paths) =>
        VanillaRepricer.Reprice(model, paths, 99, null, TestContext.Current.CancellationToken);

    /// <summary>Fails when fresh paths find a quote out by more than the limit, with at most 1 bp for noise.</summary>
    public static void AssertWithin(double limitBp, ModelDocument model, int paths) => Assert.All(
        Simulate(model, paths),
        quote => Assert.True(Math.Abs(quote.ErrorBp) <= limitBp + Math.Min(1, 3 * quote.StandardErrorBp), $"{quote}"));

    public static void AssertReplays(ModelDocument model)
    {
        var published = ModelJson.Parse(ModelJson.Serialize(model)).Value;
        var replayed = ModelReplay.Recompute(published, TimeProvider.System, TestContext.Current.CancellationToken);
        Assert.Empty(ModelReplay.Differences(published, replayed.Value));
    }

    public TestMarket Change<T>(Func<T, T> change)
        where T : Quote
    {
        Quotes = [.. Quotes.Select(quote => quote is T match ? change(match) : quote)];
        return this;
    }

    /// <summary>Multiplies every vol, or those that <paramref name="moves"/> picks.</summary>
    public TestMarket ScaleVols(double factor, Func<FxVolQuote, bool>? moves = null) =>
        Change<FxVolQuote>(vol => moves?.Invoke(vol) == false ? vol : vol with { Vol = factor * vol.Vol });

    public TestMarket Later(TimeSpan by) => Change<Quote>(quote => quote with { Time = quote.Time + by });

    public Result<ModelDocument?> TryCalibrate() =>
        Calibrator.Calibrate(new(Pair, ++sequence, Quotes), sequence, TestContext.Current.CancellationToken);

    public ModelDocument Calibrate() => Assert.IsType<ModelDocument>(TryCalibrate().Value);

    /// <summary>What a new calibrator makes of the quotes as they stand.</summary>
    public ModelDocument Cold() => new PairCalibrator(Pair, Settings, new(), TimeProvider.System)
        .Calibrate(new(Pair, 1, Quotes), 1, TestContext.Current.CancellationToken).Value!;
}

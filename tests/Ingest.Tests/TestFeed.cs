using System.Collections.Immutable;
using System.Text;
using LsvStream.Domain.Controls;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.Ingest.Folding;
using Microsoft.Extensions.Time.Testing;

namespace LsvStream.Ingest.Tests;

/// <summary>How a test's feed is run.</summary>
[Flags]
public enum Running
{
    /// <summary>Years after the quotes' times, so that the wall clock says nothing of them.</summary>
    Replayed = 0,

    /// <summary>The wall clock keeps up with the true quotes.</summary>
    Live = 1,

    /// <summary>Ingest is restored from its topics' JSON before every message.</summary>
    Restarting = 2,
}

/// <summary>A fold, the topics that it writes, and EURUSD quotes to send to it.</summary>
internal sealed class TestFeed
{
    /// <summary>A Tuesday, four hours before the date rolls.</summary>
    public static readonly DateTimeOffset Start = new(2025, 2, 11, 18, 0, 0, TimeSpan.Zero);

    public static readonly CurrencyPair Pair = CurrencyPair.Parse("EURUSD").Value;

    public static readonly string[] Tenors = ["1M", "3M", "1Y", "2Y", "5Y"];

    private readonly Running running;
    private readonly LsvSettings settings;
    private readonly FakeTimeProvider clock;
    private readonly Dictionary<Currency, byte[]> currencies = [];
    private readonly Dictionary<CurrencyPair, byte[]> markets = [];
    private ImmutableArray<Control> controls = [];
    private QuoteFold fold;

    public TestFeed(Running running = Running.Replayed, LsvSettings? settings = null, MarketSnapshot? stored = null)
    {
        this.running = running;
        this.settings = settings ?? new();
        clock = new(running.HasFlag(Running.Live) ? Start : Start.AddYears(2));
        if (stored is not null)
            markets[stored.Pair] = MarketJson.Serialize(stored);
        fold = Restore();
        Publish();
    }

    public static TheoryData<Running> EveryWay =>
        [Running.Replayed, Running.Live, Running.Restarting, Running.Live | Running.Restarting];

    public List<string> Reports { get; } = [];

    /// <summary>Every snapshot of the pair so far.</summary>
    public List<MarketSnapshot> History { get; } = [];

    public IEnumerable<string> Pairs => markets.Keys.Select(pair => $"{pair}").Order();

    public MarketSnapshot Market => History[^1];

    public double Rate => Market.Quotes.OfType<FxSpotQuote>().Single().Rate;

    public double High => Market.SpotExtremes.Max(day => day.Highs[0].Rate);

    public double Low => Market.SpotExtremes.Min(day => day.Lows[0].Rate);

    public DateTimeOffset AsOf => Market.Quotes.Max(quote => quote.Time);

    public static FxSpotQuote Spot(double rate, double seconds) => new(Start.AddSeconds(seconds), Pair, rate);

    public static FxVolQuote Vol(string tenor, double vol, double seconds, string pillar = "ATM") =>
        new(Start.AddSeconds(seconds), Pair, Tenor.Parse(tenor).Value, Pillar.Parse(pillar).Value, vol);

    public static SwapQuote Swap(string tenor, double rate, double seconds, string currency = "USD") =>
        new(Start.AddSeconds(seconds), Currency.Parse(currency).Value, Tenor.Parse(tenor).Value, rate);

    public static FxForwardQuote Points(string tenor, double points, double seconds) =>
        new(Start.AddSeconds(seconds), Pair, Tenor.Parse(tenor).Value, points);

    public static ImmutableArray<Quote> WholeMarket(double seconds = 0) =>
    [
        Spot(1.127, seconds),
        Points("1Y", 225, seconds),
        .. Tenors.Select(tenor => Vol(tenor, 0.08, seconds)),
        Vol("1Y", -0.005, seconds, "25RR"),
        .. Tenors.Select(tenor => Swap(tenor, 0.04, seconds)),
        .. Tenors.Select(tenor => Swap(tenor, 0.02, seconds, "EUR")),
    ];

    /// <summary>A feed that has had a whole market at the start, and a second spot tick one second later.</summary>
    public static TestFeed Opened(Running running) => new TestFeed(running).Send(WholeMarket()).Ticks(1, 1.127);

    /// <summary>The value that stands for the quote's instrument; null if none does.</summary>
    public double? ValueOf(Quote like) => Market.Quotes
        .Where(quote => InstrumentKey.Of(quote) == InstrumentKey.Of(like))
        .Select(quote => (double?)QuoteValue.Of(quote))
        .SingleOrDefault();

    /// <summary>Sends spot ticks a second apart.</summary>
    public TestFeed Ticks(double fromSecond, params double[] rates)
    {
        foreach (var (index, rate) in rates.Index())
            Send(Spot(rate, fromSecond + index));
        return this;
    }

    /// <summary>Sends one message whose time is true.</summary>
    public TestFeed Send(params ImmutableArray<Quote> quotes)
    {
        if (quotes[0].Time > clock.GetUtcNow())
            clock.SetUtcNow(quotes[0].Time);
        return SendMisstamped(quotes);
    }

    /// <summary>Sends one message, and leaves the wall clock where it is.</summary>
    public TestFeed SendMisstamped(params ImmutableArray<Quote> quotes)
    {
        if (running.HasFlag(Running.Restarting))
            fold = Restore();
        clock.Advance(TimeSpan.FromMilliseconds(1));
        var json = QuoteJson.Serialize(quotes);
        var folded = fold.Apply(new("lsv.quotes.fx", 0, 0, clock.GetUtcNow(), null, json, json.Length, null));
        if ((folded.Failure?.Message ?? folded.Value.Report) is { } report)
            Reports.Add(report);
        return Publish();
    }

    public TestFeed Wait(TimeSpan time)
    {
        clock.Advance(time);
        return this;
    }

    /// <summary>Gives a control, from the JSON fields that follow its id, author and reason.</summary>
    public TestFeed Control(string id, string fields)
    {
        var json = $$"""{"id":"{{id}}","by":"desk","reason":"test",{{fields}}}""";
        return Obey(controls.Add(ControlJson.Parse(Encoding.UTF8.GetBytes(json)).Value));
    }

    public TestFeed TakeBack(string id) => Obey(controls.RemoveAll(control => control.Id == id));

    private TestFeed Obey(ImmutableArray<Control> inForce)
    {
        controls = inForce;
        if (running.HasFlag(Running.Restarting))
            fold = Restore();
        else
            fold.Obey(controls);
        return Publish();
    }

    private QuoteFold Restore() => new(
        settings, clock, currencies.Values.Select(json => MarketJson.ParseCurrency(json).Value),
        markets.Values.Select(json => MarketJson.ParseSnapshot(json).Value), controls);

    private TestFeed Publish()
    {
        var changes = fold.TakeChanges();
        changes.RemovedPairs.ForEach(pair => markets.Remove(pair));
        changes.RemovedCurrencies.ForEach(currency => currencies.Remove(currency));
        changes.Currencies.ForEach(rates => currencies[rates.Currency] = MarketJson.Serialize(rates));
        changes.Markets.ForEach(change => markets[change.Market.Pair] = MarketJson.Serialize(change.Market));
        History.AddRange(changes.Markets.Select(change => change.Market).Where(market => market.Pair == Pair));
        return this;
    }
}

using System.Collections.Immutable;
using LsvStream.Domain.Controls;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.Ingest.Screening;
using LsvStream.Ingest.Views;

namespace LsvStream.Ingest.Folding;

/// <summary>A pair's own quotes, with the books of its two currencies, and the snapshots that they give.</summary>
internal sealed class FoldedPair
{
    private readonly CurrencyPair pair;
    private readonly LsvSettings settings;
    private readonly Func<Currency, QuoteBook?> currencies;
    private readonly SpotScreen spotScreen;
    private readonly PairClock clock;
    private ImmutableArray<Control> controls = [];
    private double pipSize;

    public FoldedPair(
        CurrencyPair pair, LsvSettings settings, Func<Currency, QuoteBook?> currencies, MarketSnapshot? restored)
    {
        this.pair = pair;
        this.settings = settings;
        this.currencies = currencies;
        var leads = new Leads(settings.Feed);
        var heldSpots = (restored?.Held ?? []).Where(held => held.Quote is FxSpotQuote);
        Published = restored;
        Spot = new(pair, settings.Feed, restored);
        spotScreen = new(Spot, settings.Feed, leads, heldSpots);
        clock = new(leads, restored?.Memory);
    }

    public QuoteBook Book { get; } = new();

    public SpotTrack Spot { get; }

    /// <summary>The snapshot last given out; null for a new pair.</summary>
    public MarketSnapshot? Published { get; private set; }

    public int InstrumentCount => Book.Instruments.Count + (Spot.Standing is null ? 0 : 1);

    public bool HasVols => Book.Quotes.Any(quote => quote is FxVolQuote);

    public TermContext Context => new(Book, Spot.Standing?.Time, pipSize / Spot.Standing?.Rate ?? 0, CarryOfCurves);

    private IEnumerable<QuoteBook> Books =>
        new[] { currencies(pair.Domestic), currencies(pair.Foreign), Book }.OfType<QuoteBook>();

    /// <summary>Puts in force those of the controls that bear on the pair.</summary>
    public void Obey(ImmutableArray<Control> all)
    {
        controls = [.. all.Where(control => control.BearsOn(pair))];
        var controlled = ControlledSettings.Apply(settings.For(pair), controls);
        var inForce = controlled.IsSuccess ? controlled.Value : settings.For(pair);
        pipSize = new PairConventions(pair, inForce.Pair).PipSize;
        Spot.Void([.. controls.OfType<VoidSpot>()]);
        spotScreen.DropVoided();
    }

    public Screened Offer(FxSpotQuote quote, Origin origin)
    {
        var hadSpot = Spot.Standing is not null;
        var screened = spotScreen.Offer(quote, origin);
        if (screened.Verdict == Verdict.Taken && hadSpot)
            clock.Follow(Spot.Standing!.Value.Time, Books.Max(book => book.Latest));
        return screened;
    }

    /// <summary>
    /// Ties points and touches to the spot that stood at their time. That tick may come after them: in the next line of
    /// a file, or once a gap is confirmed. Those that are tied to a voided tick take the standing one.
    /// </summary>
    public void TiePoints()
    {
        if (Spot.Standing is not { } spot)
            return;
        var voided = Spot.Ledger.VoidedTicks;
        foreach (var instrument in Book.Instruments)
        {
            if (instrument.Standing is not ITiedToSpot quote || quote.Spot == spot.Rate)
                continue;
            var time = instrument.Standing.Time;
            var isTiedToVoid = voided.Any(tick => tick.Rate == quote.Spot && tick.Time <= time);
            if (quote.Spot is null || isTiedToVoid || (instrument.NeedsTie && spot.Time <= time))
                instrument.Standing = quote.TiedTo(spot.Rate);
        }
    }

    /// <summary>The pair's snapshot; null if it says nothing new, as after a replay.</summary>
    public MarketSnapshot? TakeSnapshot(DateTimeOffset now)
    {
        TiePoints();
        var view = View(now);
        var held = Books.SelectMany(book => book.Held).Concat(spotScreen.Held).Concat(view.SetAside);
        var snapshot = new MarketSnapshot(pair, 0, view.Quotes)
        {
            SpotExtremes = Spot.Ledger.Extremes,
            SpotCoverage = Spot.Ledger.Coverage,
            Controls = [.. Spot.AutomaticVoids, .. controls],
            Held = [.. held],
            Memory = view.Remember(Memory()),
        };
        if (Published is null ? snapshot.Quotes.IsEmpty : SnapshotContent.IsSame(Published, snapshot))
            return null;
        Published = snapshot;
        return snapshot;
    }

    private MarketView View(DateTimeOffset now)
    {
        List<Quote> others = [.. Books.SelectMany(book => book.Quotes)];
        clock.Advance(Spot, others, Books.Max(book => book.LatestOnTime), now);
        if (Spot.Standing is { } spot)
            others.Insert(others.Count - Book.Instruments.Count, Spot.QuoteOf(spot));
        var view = new MarketView(pair, [.. others]);
        view.Withdraw(controls);
        view.Restamp(quote => clock.IsAhead(quote, Spot, now), clock.Time ?? now, ReceivedAt);
        view.AgeOut(TimeSpan.FromDays(settings.Feed.DropAfterDays), ReceivedAt);
        view.Override(controls);

        // A void reaches a paused pair too, or the tick that led to the pause would stand until its end.
        if (controls.OfType<PausePair>().Any() && Published is { Quotes: var paused }
            && !paused.Any(quote => quote is FxSpotQuote && Spot.Ledger.IsVoided(quote.Time)))
            view.Freeze(paused);
        return view;
    }

    private FeedMemory Memory() => new()
    {
        Voided = Spot.Ledger.VoidedTicks,
        Eclipses = Spot.Ledger.Eclipses,
        Spot = Spot.Standing,
        IsSpotProven = Spot.IsProven,
        SteadyTicks = Spot.SteadyTicks,
        Clock = clock.Time,
        Refuted = clock.Refuted,
    };

    /// <summary>A restored quote has no record, and its own time stands in.</summary>
    private DateTimeOffset ReceivedAt(Quote quote)
    {
        var instrument = Books.Select(book => book.Find(InstrumentKey.Of(quote))).OfType<Instrument>().FirstOrDefault();
        return instrument is null || instrument.Origin == Origin.Restored ? quote.Time : instrument.Origin.ReceivedAt;
    }

    private double? CarryOfCurves(Tenor tenor)
    {
        double? RateOf(Currency currency) => currencies(currency)?.Quotes.OfType<RateQuote>()
            .MinBy(rate => Math.Abs(rate.Tenor.ApproximateYears - tenor.ApproximateYears))?.Rate;
        return RateOf(pair.Domestic) - RateOf(pair.Foreign);
    }
}

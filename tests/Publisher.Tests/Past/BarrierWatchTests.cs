using LsvStream.Domain.Controls;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Trades;
using LsvStream.Publisher.Book;
using LsvStream.Publisher.Past;
using LsvStream.Quant.Pricing;

namespace LsvStream.Publisher.Tests.Past;

/// <summary>Which ticks count against a no-touch at 1.2. Quote times are years behind Kafka's.</summary>
public sealed class BarrierWatchTests
{
    private static readonly DateTimeOffset QuoteStart = new(2016, 3, 14, 8, 0, 0, TimeSpan.Zero);
    private static readonly DateTimeOffset KafkaStart = QuoteStart.AddYears(9);
    private static readonly CurrencyPair Pair = CurrencyPair.Parse("EURUSD").Value;
    private static readonly NoTouchTrade NoTouch =
        new() { Id = "a", Pair = Pair, Notional = 1, Expiry = new(2016, 5, 2), Upper = 1.2 };
    private static readonly ModelDocument Template =
        ModelJson.Parse(File.ReadAllBytes(TestFiles.Data("models/heston-2cir.json"))).Value;

    private SpotHistory history = new();
    private FxSpotQuote spot = new(QuoteStart, Pair, 1.1);
    private Control[] controls = [];
    private int messages;

    [Fact]
    public void A_spike_between_two_marks_touches_and_one_before_the_booking_does_not()
    {
        Tick(1, 1.3).Tick(2, 1.1);
        var booking = Book(NoTouch);
        var first = Mark(booking);

        var second = Tick(3, 1.21).Tick(4, 1.1).Mark(booking, first);

        Assert.Equal((TradeState.Live, 1.1), (first.State, first.Watch!.High));
        Assert.Equal((TradeState.Touched, 0, 1.21), (second.State, second.Value, second.Watch!.High));
    }

    [Fact]
    public void A_touch_lives_on_in_the_mark_when_the_record_and_the_booking_time_are_gone()
    {
        var booking = Book(NoTouch);
        var touched = Tick(1, 1.25).Tick(2, 1.1).Mark(booking);
        history = new();

        var restored = Mark(Book(NoTouch with { Notional = 2 }, isSeenFromStart: false), touched);

        Assert.Equal(TradeState.Touched, restored.State);
    }

    [Fact]
    public void A_trade_booked_again_after_removal_or_with_another_start_is_watched_afresh()
    {
        var booking = Book(NoTouch);
        var touched = Tick(1, 1.25).Tick(2, 1.1).Mark(booking);

        Assert.Equal(TradeState.Live, Mark(Book(NoTouch), touched).State);
        var restarted =
            new Booking(NoTouch with { TradeTime = QuoteStart.AddHours(2) }) { BookedAt = booking.BookedAt };
        Assert.Equal(TradeState.Live, Mark(restarted, touched).State);
        Assert.Equal(TradeState.Touched, Mark(Book(NoTouch with { TradeTime = QuoteStart.AddHours(1) })).State);
    }

    [Fact]
    public void A_late_quote_counts_only_if_it_is_from_after_the_booking()
    {
        var booking = Tick(5, 1.1).Book(NoTouch);
        var first = Mark(booking);

        Assert.Equal(TradeState.Live, Tick(8, 1.11).Tick(2, 1.3).Mark(booking, first).State);
        Assert.Equal(TradeState.Touched, Tick(6, 1.25).Mark(booking, first).State);
    }

    [Theory]
    [InlineData(1.19, TradeState.Expired)]
    [InlineData(1.2, TradeState.Touched)]
    public void Only_ticks_up_to_the_expiry_day_count(double highOnExpiryDay, TradeState state)
    {
        var booking = Book(NoTouch with { Expiry = new(2016, 3, 14) });

        Assert.Equal(state, Tick(1, highOnExpiryDay).Tick(2, 1.1).Tick(24, 1.4).Mark(booking).State);
    }

    [Fact]
    public void The_expiry_s_fixing_ends_the_watch_within_its_day()
    {
        var booking = Book((NoTouch with { Expiry = new(2016, 3, 14) }).WithFixings(DateOnly.MaxValue, _ => 1.15));
        var expired = Tick(1, 1.15).Mark(booking);

        var later = Tick(2, 1.3).Mark(booking, expired);

        Assert.Equal((TradeState.Expired, 1), (later.State, later.Value));
    }

    [Fact]
    public void A_model_from_before_the_trade_with_spot_beyond_the_barrier_gives_an_error_and_no_touch()
    {
        var stale = Tick(1, 1.25).Model();
        var booking = Tick(2, 1.1).Book(NoTouch);

        var onStale = Mark(booking, model: stale);

        Assert.Equal((FailureKind.MissingData, null), (onStale.Error?.Kind, onStale.Value));
        Assert.Equal(TradeState.Live, Mark(booking, onStale).State);
    }

    [Fact]
    public void Days_that_no_publisher_saw_leave_a_lasting_warning()
    {
        var booking = Book(NoTouch);
        var first = Tick(1, 1.1).Mark(booking);
        for (var day = 1; day <= 2 * SpotHistory.MaxDays; day++)
            Tick(24 * day, 1.1);

        var later = Mark(booking, Mark(booking, first));

        Assert.Empty(first.Warnings);
        Assert.Equal("barrierUnwatched", Assert.Single(later.Warnings).Code);
    }

    [Fact]
    public void A_void_of_a_day_that_has_left_the_record_undoes_its_touch_with_a_warning_and_can_be_taken_back()
    {
        var booking = Book(NoTouch);
        var mark = Tick(1, 1.25).Tick(2, 1.1).Mark(booking);
        for (var day = 1; day <= 2 * SpotHistory.MaxDays; day++)
            mark = Tick(24 * day, day == 1 ? 1.15 : 1.1).Mark(booking, mark);
        var wild = QuoteStart.AddHours(1);

        controls = [new VoidSpot(Pair, wild, wild) { Id = "v", By = "desk", Reason = "off market" }];
        var undone = Mark(booking, Mark(booking, mark));
        controls = [];
        var restored = Mark(booking, undone);

        Assert.Equal((TradeState.Live, 1.15), (undone.State, undone.Watch!.High));
        Assert.Equal("barrierUnwatched", Assert.Single(undone.Warnings).Code);
        Assert.Equal((TradeState.Touched, wild), (restored.State, restored.Watch!.TouchedAt));
        Assert.False(restored.Watch.HasGap);
    }

    [Fact]
    public void A_tick_that_ingest_voided_does_not_come_back_when_that_void_lapses()
    {
        var booking = Book(NoTouch);
        var touched = Tick(1, 1.25).Mark(booking);
        controls = [AutomaticVoid.Of(spot)];
        history = new();
        var undone = Tick(2, 1.1).Mark(booking, touched);

        controls = [];
        var later = Mark(booking, undone);

        Assert.Equal(TradeState.Touched, touched.State);
        Assert.Equal((TradeState.Live, 1.1), (later.State, later.Watch!.High));
    }

    private BarrierWatchTests Tick(int hour, double rate)
    {
        var quote = new FxSpotQuote(QuoteStart.AddHours(hour), Pair, rate);
        history.Add(new(quote.Time, KafkaStart.AddSeconds(++messages), rate));
        spot = quote.Time >= spot.Time ? quote : spot;
        return this;
    }

    private Booking Book(Trade trade, bool isSeenFromStart = true)
    {
        var now = KafkaStart.AddSeconds(++messages);
        return new(trade) { BookedAt = now, FormerLifeEnd = isSeenFromStart ? now : null };
    }

    private ModelDocument Model() => Template with
    {
        Spot = spot.Rate,
        AsOf = spot.Time,
        ValuationDate = FxDay.ValuationDate(spot.Time),
        Provenance = new() { SnapshotSequence = messages },
    };

    private Mark Mark(Booking booking, Mark? last = null, ModelDocument? model = null)
    {
        model ??= Model();
        var market = new MarketSnapshot(Pair, messages, [spot]) { SpotExtremes = history.Extremes };
        var spots = new SpotRecord(market with { Controls = [.. controls] }, model, new(), DateOnly.MaxValue);
        var past = new PairPast(model, spots, _ => null, new()).Of(booking, last);
        var priced = new Pricer { Paths = 4096 }.Price(model, [past.Trade!], TestContext.Current.CancellationToken);
        return MarkJson.Parse(MarkJson.Serialize(past.Finish(priced[0]))).Value;
    }
}

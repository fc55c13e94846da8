using LsvStream.Domain.Markets;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;

namespace LsvStream.Ingest.Screening;

/// <summary>What the rest of the market says of the rates, points and vols of one pair or currency.</summary>
/// <param name="Book">Its standing quotes.</param>
/// <param name="SpotTime">The time that spot has reached; null while there is none.</param>
/// <param name="PipOverSpot">What a forward point is as a share of spot; zero without a spot.</param>
/// <param name="CarryOfCurves">The gap between the pair's two rates at a tenor, where both are quoted.</param>
internal sealed record TermContext(
    QuoteBook Book, DateTimeOffset? SpotTime, double PipOverSpot = 0, Func<Tenor, double?>? CarryOfCurves = null);

/// <summary>Decides whether a rate, point or vol stands, is late, or must wait for confirmation.</summary>
internal sealed class TermScreen(FeedSettings settings, Leads leads)
{
    /// <summary>Enough for a confirmation with a wild quote in its midst.</summary>
    private const int MaxHeld = 3;

    // A move is broad when this many tenors of one message go the same way, each by this share of its limit.
    private const int BroadTenors = 3;
    private const double BroadShare = 0.5;

    /// <summary>A broad move bears itself out up to this many limits: not so far as a doubling of vols.</summary>
    private const double BroadAllowance = 2;

    /// <summary>A correction is this many times nearer to the neighbours than the quote that it replaces.</summary>
    private const double CorrectionGain = 3;

    /// <summary>The series, among one owner's quotes of one message, that move as a whole.</summary>
    public HashSet<QuoteType> BroadMoves(IEnumerable<Quote> quotes, TermContext context) =>
    [
        .. quotes
            .Where(quote => quote is not FxVolQuote { Pillar.Kind: PillarKind.RiskReversal or PillarKind.Butterfly })
            .Select(quote => (Key: InstrumentKey.Of(quote), Move: MoveInLimits(quote, context)))
            .Where(moved => Math.Abs(moved.Move) > BroadShare)
            .GroupBy(moved => (Series: moved.Key.Series, Direction: Math.Sign(moved.Move)), moved => moved.Key.Tenor)
            .Where(tenors => tenors.Distinct().Count() >= BroadTenors)
            .Select(tenors => tenors.Key.Series),
    ];

    /// <summary>Whether the quote is further from its instrument's last than its limit.</summary>
    public bool Jumps(Quote quote, TermContext context) => Math.Abs(MoveInLimits(quote, context)) > 1;

    public Screened Offer(Quote quote, Origin origin, TermContext context, bool isBroad)
    {
        if (context.Book.Find(InstrumentKey.Of(quote)) is not { } instrument)
            return Take(quote, origin, context.Book);
        var standing = instrument.Standing;
        if (IsRepeat(quote, instrument) || IsLate(quote, origin, instrument, context.SpotTime))
            return Screened.Superseded;

        var isSlip = Confirmation.IsSlipOfScale(QuoteValue.Of(quote), QuoteValue.Of(standing));
        if (Math.Abs(MoveInLimits(quote, context)) <= (isBroad && !isSlip ? BroadAllowance : 1))
            return Take(quote, origin, context.Book);

        var scale = ScaleOf(standing, quote, context);
        var held = new HeldQuote(quote, origin.ReceivedAt, HoldCause.Jump);
        double MoveOf(Quote other) => other.Accept(scale).Level - standing.Accept(scale).Level;
        var run = Confirmation.Run(instrument.Held, held, MoveOf, Confirmation.WhileGapping);
        if (Confirmation.IsEnough(run) || IsCorrection(quote, standing, scale, context))
            return Take(run[^1].Quote, origin, context.Book);
        if (instrument.Held.Count >= MaxHeld)
            instrument.Held.RemoveAt(0);
        instrument.Held.Add(held);
        return Screened.Held(quote, $"it is far from the standing {QuoteValue.Of(standing)}, and awaits confirmation");
    }

    private static bool IsRepeat(Quote quote, Instrument instrument) =>
        quote == instrument.Standing
        || (quote is ITiedToSpot { Spot: null } && instrument.Standing is ITiedToSpot tied
            && quote == tied.TiedTo(null))
        || instrument.Held.Exists(held => held.Quote == quote);

    /// <summary>A wild quote that had no history stands, and its correction must not be the one to wait.</summary>
    private static bool IsCorrection(Quote quote, Quote standing, JumpScale scale, TermContext context)
    {
        var key = InstrumentKey.Of(quote);
        List<double> expected = quote is FxForwardQuote && context.CarryOfCurves?.Invoke(key.Tenor) is { } carry
            ? [carry]
            : [.. Neighbours(key, context.Book).Select(neighbour => neighbour.Accept(scale).Level)];
        if (expected.Count == 0)
            return false;
        double Gap(double level) => Math.Abs(level - Math.Clamp(level, expected.Min(), expected.Max()));
        return CorrectionGain * Gap(quote.Accept(scale).Level) < Gap(standing.Accept(scale).Level);
    }

    /// <summary>The same series' next shorter and next longer quotes.</summary>
    private static IEnumerable<Quote> Neighbours(InstrumentKey key, QuoteBook book)
    {
        static double Years(Quote quote) => InstrumentKey.Of(quote).Tenor.ApproximateYears;
        bool IsAlike(InstrumentKey other) => other.Series == key.Series && other.Pillar == key.Pillar
            && other.Strike == key.Strike && other.Touch == key.Touch;
        var alike = book.Quotes.Where(quote => IsAlike(InstrumentKey.Of(quote))).ToList();
        var shorter = alike.Where(quote => Years(quote) < key.Tenor.ApproximateYears).MaxBy(Years);
        var longer = alike.Where(quote => Years(quote) > key.Tenor.ApproximateYears).MinBy(Years);
        return new[] { shorter, longer }.OfType<Quote>();
    }

    /// <summary>A standing quote that is stamped ahead keeps out none that is in step with the feed.</summary>
    private bool IsLate(Quote quote, Origin origin, Instrument instrument, DateTimeOffset? spotTime)
    {
        var standing = instrument.Standing.Time;
        if (quote.Time >= standing)
            return quote.Time == standing && instrument.Origin.IsAfter(origin);
        if (instrument.Origin.ReceivedAt > origin.ReceivedAt)
            return true;
        var isFuture = leads.IsFuture(standing, origin.ReceivedAt) && leads.IsOnTime(quote.Time, origin.ReceivedAt);
        var outranSpot = standing - quote.Time > Leads.Leap && standing - spotTime > Leads.Leap
            && spotTime - quote.Time < Leads.Leap;
        return !isFuture && !outranSpot;
    }

    private double MoveInLimits(Quote quote, TermContext context)
    {
        if (context.Book.Find(InstrumentKey.Of(quote))?.Standing is not { } standing)
            return 0;
        if (quote is CapQuote cap && standing is CapQuote old && (cap.VolType, cap.Shift) != (old.VolType, old.Shift))
            return 0;
        var scale = ScaleOf(standing, quote, context);
        var from = standing.Accept(scale);
        var to = quote.Accept(scale);
        return (to.Level - from.Level) / Math.Max(from.Limit, to.Limit);
    }

    private JumpScale ScaleOf(Quote standing, Quote quote, TermContext context) =>
        new(settings, context.Book, context.PipOverSpot, MarketHours.TradingTime(standing.Time, quote.Time).TotalHours);

    private Screened Take(Quote quote, Origin origin, QuoteBook book)
    {
        var instrument = book.Stand(quote);
        instrument.Origin = origin;
        instrument.NeedsTie = quote is ITiedToSpot { Spot: null };
        instrument.Held.Clear();
        if (leads.IsOnTime(quote.Time, origin.ReceivedAt) && quote.Time > book.LatestOnTime)
            book.LatestOnTime = quote.Time;
        if (quote is FxTouchQuote touch && !leads.IsFuture(touch.Time, origin.ReceivedAt))
            book.RemoveRestruck(touch);
        return Screened.Taken;
    }
}

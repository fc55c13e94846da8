using LsvStream.Domain.Markets;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;

namespace LsvStream.Ingest.Screening;

/// <summary>Decides whether a pair's spot tick stands, is late, or must wait for confirmation.</summary>
internal sealed class SpotScreen(SpotTrack track, FeedSettings settings, Leads leads, IEnumerable<HeldQuote> restored)
{
    /// <summary>No market moves tenfold or turns upside down, so that takes far more ticks than a gap.</summary>
    private const int TicksOfSlip = 20;

    /// <summary>Nearer parity than this, in log spot, a true gap could land on the inverse by chance.</summary>
    private const double InversionMove = 0.15;

    /// <summary>A first tick was wild, and not before a gap, if the confirmed spot is this many limits away.</summary>
    private const double LimitsOfWildFirstTick = 3;

    /// <summary>A tick this long after the last is a day's price, whatever its stamp, and stands though shut.</summary>
    private static readonly TimeSpan DailySeries = TimeSpan.FromHours(20);

    private readonly List<HeldQuote> held = [.. restored];
    private readonly LateSpots late = new(track, settings, leads);
    private Origin standingOrigin = Origin.Restored;

    /// <summary>In order of arrival.</summary>
    public IReadOnlyList<HeldQuote> Held => held;

    public Screened Offer(FxSpotQuote quote, Origin origin)
    {
        var tick = new SpotPoint(quote.Time, origin.ReceivedAt, quote.Rate);
        if (track.Ledger.IsVoided(tick.Time))
            return late.Record(tick);
        if (track.Standing is not { } standing)
            return Accept([new(quote, origin.ReceivedAt, HoldCause.Jump)], origin);
        if (quote == track.QuoteOf(standing) || held.Exists(other => other.Quote == quote))
            return Screened.Superseded;
        if (tick.Time < standing.Time || (tick.Time == standing.Time && standingOrigin.IsAfter(origin)))
            return OfferLate(tick, standing, origin);
        if (IsShut(tick, standing))
            return HoldWhileShut(quote, origin);
        if (!IsAhead(tick, standing))
        {
            Reinstate(tick, origin);
            return Judge(quote, origin);
        }

        // A lone leap in time is a slip. When the next ticks leap too, the feed has come back from an outage.
        var leapt = held.FindAll(other => other.Cause != HoldCause.MarketShut && IsAhead(TickOf(other), standing));
        var isInStep = leapt is [.., var last] && (tick.Time - last.Quote.Time).Duration() < Leads.Leap;
        if (leapt.Count + 1 < Confirmation.Quotes && (!isInStep || leads.IsFuture(tick.Time, tick.ReceivedAt)))
            return Hold(quote, origin, HoldCause.Ahead, "its time is far ahead of the feed's");
        held.RemoveAll(other => other.Cause == HoldCause.Ahead);
        foreach (var earlier in leapt.Where(other => other.Cause == HoldCause.Ahead && other.Quote.Time < tick.Time))
            Judge((FxSpotQuote)earlier.Quote, origin with { ReceivedAt = earlier.ReceivedAt });
        return Judge(quote, origin);
    }

    /// <summary>Held ticks that a void covers must not go on to confirm each other.</summary>
    public void DropVoided() => held.RemoveAll(other => track.IsVoidedByDesk(other.Quote.Time));

    private static SpotPoint TickOf(HeldQuote held) => new(held.Quote.Time, held.ReceivedAt, QuoteValue.Of(held.Quote));

    /// <summary>With no clock to go by, this tick may be the stale one, so those that it strikes are held.</summary>
    private Screened OfferLate(SpotPoint tick, SpotPoint standing, Origin origin)
    {
        var struck = late.Heal(tick, standing);
        if (struck.Count == 0)
            return late.Record(tick);
        var screened = Offer(track.QuoteOf(tick), origin);
        var doubtful = struck.Where(other => !leads.IsFuture(other.Time, other.ReceivedAt));
        held.AddRange(doubtful.Select(other => new HeldQuote(track.QuoteOf(other), other.ReceivedAt, HoldCause.Ahead)));
        return screened;
    }

    /// <summary>Puts back the ticks that were struck as ahead, if this one goes on from them.</summary>
    private void Reinstate(SpotPoint tick, Origin origin)
    {
        var borneOut = held.FindAll(other =>
            other.Cause == HoldCause.Ahead && !leads.IsFuture(other.Quote.Time, other.ReceivedAt)
            && other.Quote.Time <= tick.Time && tick.Time - other.Quote.Time < Leads.Leap);
        foreach (var earlier in borneOut)
        {
            held.Remove(earlier);
            track.Acquit(earlier.Quote.Time);
            Judge((FxSpotQuote)earlier.Quote, origin with { ReceivedAt = earlier.ReceivedAt });
        }
    }

    private bool IsShut(SpotPoint tick, SpotPoint standing) =>
        !track.Ledger.IsOpen(tick.Time) && track.Ledger.IsOpen(standing.Time)
        && MarketHours.TradingTime(standing.Time, tick.Time) < DailySeries;

    private bool IsAhead(SpotPoint tick, SpotPoint standing) => leads.IsOnTime(standing.Time, standing.ReceivedAt)
        ? leads.IsFuture(tick.Time, tick.ReceivedAt) && leads.IsFuture(tick.Time, standing.Time)
        : track.IsSteady && MarketHours.TradingTime(standing.Time, tick.Time) > Leads.Leap;

    private Screened Judge(FxSpotQuote quote, Origin origin)
    {
        var standing = track.Standing!.Value;
        double MoveOf(Quote other) => Math.Log(QuoteValue.Of(other) / standing.Rate);
        var move = Math.Abs(MoveOf(quote));
        var latest = new HeldQuote(quote, origin.ReceivedAt, HoldCause.Jump);
        if (move <= JumpScale.SpotLimit(settings, JumpScale.Hours(standing.Time, quote.Time)))
            return Accept(Confirmation.Run(held, latest, MoveOf, Confirmation.AfterRetreat), origin);

        var run = Confirmation.Run(held, latest, MoveOf, Confirmation.WhileGapping);
        var isSlip = track.IsProven && IsSlip(quote.Rate, standing.Rate);
        if (isSlip ? run.Count < TicksOfSlip : !Confirmation.IsEnough(run))
        {
            var why = $"it is {quote.Rate / standing.Rate - 1:0.0%} from the standing {standing.Rate}";
            return Hold(quote, origin, HoldCause.Jump, $"{why}, and waits for confirmation");
        }
        if (!track.IsProven && run[0].Quote.Time > standing.Time && WasWild(standing, quote.Rate))
            track.VoidAsWild(standing);
        return Accept(run, origin);
    }

    private bool IsSlip(double rate, double standing)
    {
        var isInverse = Math.Abs(Math.Log(rate * standing)) < track.Limit;
        return Confirmation.IsSlipOfScale(rate, standing)
            || (isInverse && Math.Abs(Math.Log(rate / standing)) > InversionMove);
    }

    /// <summary>A tick that only a pause let in was wild if spot is nearer to where it was before.</summary>
    private bool WasWild(SpotPoint unproven, double confirmed)
    {
        var earlier = track.Ledger.Ticks().FindAll(tick => tick.Time < unproven.Time);
        double DistanceTo(SpotPoint tick) => Math.Abs(Math.Log(confirmed / tick.Rate));
        return earlier is [.., var before]
            ? DistanceTo(before) < DistanceTo(unproven)
            : DistanceTo(unproven) > LimitsOfWildFirstTick * track.Limit;
    }

    private Screened Accept(List<HeldQuote> run, Origin origin)
    {
        foreach (var each in run)
            track.Accept(TickOf(each));
        standingOrigin = origin;

        // Partitions reorder ticks, so a jump that is later than these may yet be confirmed.
        held.RemoveAll(other => other.Cause != HoldCause.Jump || other.Quote.Time <= run[^1].Quote.Time
            || other.Quote.Time - run[^1].Quote.Time > leads.Allowed);
        return Screened.Taken;
    }

    /// <summary>A feed may tick all weekend, so only its first tick is kept and reported.</summary>
    private Screened HoldWhileShut(FxSpotQuote quote, Origin origin) =>
        held.Exists(other => other.Cause == HoldCause.MarketShut)
            ? new(Verdict.Held)
            : Hold(quote, origin, HoldCause.MarketShut, "the market is shut, so spot stands as it closed");

    private Screened Hold(FxSpotQuote quote, Origin origin, HoldCause cause, string why)
    {
        if (held.Count >= TicksOfSlip)
            held.RemoveAt(0);
        held.Add(new(quote, origin.ReceivedAt, cause));
        return Screened.Held(quote, why);
    }
}

using LsvStream.Domain.Conventions;
using LsvStream.Domain.Models;

namespace LsvStream.Domain.Clocks;

/// <summary>Puts instants, expiries and deliveries on a model's time. It may be used from many threads.</summary>
/// <remarks>
/// A model without a <see cref="ModelDocument.Clock"/> knows no time of day: times are Act/365 from the valuation
/// date, a cut passes when its date does, and carry runs for as many days as variance.
/// </remarks>
public sealed class TradingClock
{
    private readonly ModelDocument model;
    private readonly Func<DateTimeOffset, double> timeOf;
    private readonly DiscountCurve domestic;
    private readonly DiscountCurve foreign;

    private TradingClock(ModelDocument model, DateTimeOffset now, DateOnly today, Func<DateTimeOffset, double> timeOf)
    {
        this.model = model;
        this.timeOf = timeOf;
        domestic = model.Clock?.Domestic ?? model.Domestic.Curve;
        foreign = model.Clock?.Foreign ?? model.Foreign.Curve;
        Now = now;
        Today = today;
        SpotDate = Delivery(today);
    }

    /// <summary>The instant at model time 0: that of the latest quote.</summary>
    public DateTimeOffset Now { get; }

    /// <summary>The valuation date.</summary>
    public DateOnly Today { get; }

    /// <summary>The day on which spot settles, and as of which values are stated.</summary>
    public DateOnly SpotDate { get; }

    /// <summary>The pair's cut.</summary>
    public Cut Cut => model.Clock?.Cut ?? Cut.NewYork;

    /// <summary>The clock of a model that <see cref="ModelJson.Parse"/> accepts.</summary>
    public static TradingClock Of(ModelDocument model)
    {
        ArgumentNullException.ThrowIfNull(model);
        var today = model.ValuationDate;
        if (model.Clock is not { } clock)
            return new(model, model.AsOf, today, instant => Math.Max(0, today.YearsTo(FxDay.Containing(instant))));
        var map = new TimeMap(clock.Knots, new(clock.WeekendWeight, clock.Days));
        return new(model, clock.Knots[0].At, today, map.TimeOf);
    }

    /// <summary>The model time of an instant, in years: 0 up to <see cref="Now"/>, and never falling.</summary>
    public double TimeOf(DateTimeOffset instant) => timeOf(instant);

    /// <summary>Whether a date's cut, by default the pair's, is at or before <see cref="Now"/>.</summary>
    public bool HasPassed(DateOnly date, Cut? cut = null) =>
        model.Clock is null ? date < Today : (cut ?? Cut).On(date) <= Now;

    /// <summary>The spot date of a day, on which an option that expires then delivers.</summary>
    public DateOnly Delivery(DateOnly expiry) =>
        model.Clock?.Deliveries.Of(expiry)
        ?? expiry.AddDays(Math.Max(0, model.SpotDate.DayNumber - model.ValuationDate.DayNumber));

    /// <summary>Whether a past day's <see cref="Delivery"/> allows for holidays.</summary>
    internal bool RemembersDelivery(DateOnly expiry) => expiry >= model.Clock?.Deliveries.From;

    /// <summary>The outright forward for a delivery date.</summary>
    public double Forward(DateOnly delivery)
    {
        var years = SpotDate.YearsTo(delivery);
        return model.Spot * Math.Exp(foreign.LogDiscount(years) - domestic.LogDiscount(years));
    }

    /// <summary>The value on the spot date of a domestic unit paid on a date.</summary>
    public double DomesticDiscount(DateOnly delivery) => domestic.Discount(SpotDate.YearsTo(delivery));

    /// <summary>The value on the spot date of a foreign unit paid on a date, in that currency.</summary>
    public double ForeignDiscount(DateOnly delivery) => foreign.Discount(SpotDate.YearsTo(delivery));

    /// <summary>An expiry or a fixing, at the pair's cut and for its own spot date unless others are given.</summary>
    /// <remarks>What has fixed and is paid by the spot date counts at its face value.</remarks>
    public ClockPoint At(DateOnly date, Cut? cut = null, DateOnly? delivery = null)
    {
        var instant = (cut ?? Cut).On(date);
        var hasPassed = HasPassed(date, cut);
        var time = hasPassed ? 0 : TimeOf(model.Clock is null ? FxDay.Open(date) : instant);
        var paid = delivery ?? Delivery(date);
        var discountedTo = hasPassed && paid < SpotDate ? SpotDate : paid;
        var fixingForward = hasPassed ? model.Spot : Forward(Delivery(date));
        var discount = DomesticDiscount(discountedTo);
        return new()
        {
            Instant = instant,
            HasPassed = hasPassed,
            Time = time,
            Delivery = paid,
            FixingForward = fixingForward,
            Forward = Forward(discountedTo),
            DomesticDiscount = discount,
            ForeignDiscount = ForeignDiscount(discountedTo),
            SpotScale = fixingForward / model.Forward(time),
            DiscountScale = discount / model.Domestic.Curve.Discount(time),
        };
    }

    /// <summary>The clock for theta: the same model, seen at this hour of the next weekday.</summary>
    /// <remarks>
    /// Spot stands, and so do rates by term. Each later instant loses the at-the-money variance that this clock gives
    /// to the hours in between, so a weekend costs little and an event much. It takes the smile of the earlier time
    /// that has as much variance as it has left.
    /// </remarks>
    public TradingClock NextBusinessDay()
    {
        var tomorrow = FxDay.NextWeekday(Today);
        var hoursOpen = Now > FxDay.Open(Today) && Now < FxDay.Close(Today) ? Now - FxDay.Open(Today) : TimeSpan.Zero;
        var then = FxDay.Open(tomorrow) + hoursOpen;
        var elapsed = TimeOf(then);
        var variance = new AtmVariance(model);
        return new(model, then, tomorrow, instant => variance.TimeToGather(elapsed, TimeOf(instant)));
    }
}

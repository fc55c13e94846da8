using LsvStream.Domain.Clocks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;

namespace LsvStream.Quant.Products.Lifecycle;

/// <summary>One trade's dates as they stand today: which have fixed, at what rate, and where the others fall.</summary>
/// <param name="trade">The trade.</param>
/// <param name="today">The market and its clock.</param>
/// <param name="dueRate">If given, a date with no model time left before it counts as fixed at this rate.</param>
internal sealed class Timeline(Trade trade, Today today, double? dueRate = null)
{
    /// <summary>Holidays seldom put a spot date more days than this after its fixing.</summary>
    private const int LongestSpotLag = 7;

    /// <summary>Says that the value rests on a stand-in for a fixing; null unless one has been read.</summary>
    public ModelWarning? StandInWarning { get; private set; }

    /// <summary>Says that today's curves stand in for those of the cut; null unless they have.</summary>
    public ModelWarning? CarryWarning { get; private set; }

    public ClockPoint At(DateOnly date) => today.At(date, trade.Cut, delivery: null);

    /// <summary>The last fixing, with the trade's own delivery if it has one.</summary>
    public ClockPoint End => today.At(trade.FixingDates[^1], trade.Cut, trade.OwnDelivery);

    /// <summary>The rate for the trade's delivery over the rate that fixes, as it is or was at the cut.</summary>
    /// <remarks>
    /// The cut's curves are not kept, so today's give the carry of as many days. The carry from today's spot date would
    /// run down to nothing, and take a settled amount with it.
    /// </remarks>
    public double Carry()
    {
        var end = End;
        var days = end.HasPassed ? DaysPastSpotDate(trade.FixingDates[^1], end.Delivery) : 0;
        if (days <= 0)
            return Legs.Carry(end);
        CarryWarning ??= new(
            "carryEstimated",
            $"The trade has fixed, and delivers {days} days after its spot date. Today's curves give that carry.");
        return today.Clock.Forward(today.Clock.SpotDate.AddDays(days)) / today.Spot;
    }

    public bool HasPassed(DateOnly date) => today.Clock.HasPassed(date, trade.Cut);

    /// <summary>Whether nothing that spot does can change the date's rate.</summary>
    public bool HasFixed(DateOnly date) => HasPassed(date) || HasArrived(date) || IsDue(date);

    /// <summary>Whether a date that has fixed had not on the model's own clock.</summary>
    public bool IsSinceModel(DateOnly date) => !HasArrived(date) && !today.ModelClock.HasPassed(date, trade.Cut);

    /// <summary>The leading dates that have fixed.</summary>
    public int CountFixed(IEnumerable<DateOnly> dates) => dates.TakeWhile(HasFixed).Count();

    /// <summary>Whether a payment has been left behind by the spot date, as of which values are stated.</summary>
    public bool IsPaid(ClockPoint payment) => payment.Delivery < today.Clock.SpotDate;

    /// <summary>The rate of a date that has fixed, if it is known to have stood at the cut.</summary>
    public double? RateAtCut(DateOnly date) =>
        HasArrived(date) ? trade.PastFixings![date]
        : trade.SpotsAtCut is { } spots && spots.TryGetValue(date, out var spot) ? spot
        : null;

    /// <summary>The rate of a date that has fixed, or what stands in for it until it arrives.</summary>
    public Result<double> Rate(DateOnly date)
    {
        if (HasArrived(date))
            return trade.PastFixings![date];
        if (!today.ModelClock.HasPassed(date, trade.Cut))
            return dueRate ?? today.Spot;
        if (RateAtCut(date) is { } atCut)
            return StandIn(date, atCut, "The spot that stood at the cut");
        if (date >= today.ModelClock.Today)
            return StandIn(date, today.Spot, "The spot at the cut is not known, so the model's spot");
        return Failure.MissingData(
            $"The {trade.Pair} fixing of {date:O} is missing: send it, or give it in 'pastFixings'.");
    }

    /// <summary>The rates of dates that have fixed, or the first that is missing.</summary>
    public Result<double[]> Rates(IEnumerable<DateOnly> dates)
    {
        var rates = dates.Select(Rate).ToList();
        return rates.Find(rate => !rate.IsSuccess).Failure is { } missing
            ? missing
            : rates.Select(rate => rate.Value).ToArray();
    }

    /// <summary>A fixing shows that the pair's cut has come, whatever the model's time, but not a later one.</summary>
    private bool HasArrived(DateOnly date)
    {
        if (trade.PastFixings?.ContainsKey(date) != true)
            return false;
        var pairCut = today.Clock.Cut;
        return HasPassed(date) || (date <= today.Date && trade.CutOn(date, pairCut) <= pairCut.On(date));
    }

    /// <summary>Where the holidays of the fixing are forgotten, a delivery that may be its spot date is.</summary>
    private int DaysPastSpotDate(DateOnly fixing, DateOnly delivery) =>
        today.Clock.RemembersDelivery(fixing) || delivery > fixing.AddDays(LongestSpotLag)
            ? delivery.DayNumber - today.Clock.Delivery(fixing).DayNumber
            : 0;

    private bool IsDue(DateOnly date) => dueRate is not null && At(date).Time == 0;

    private double StandIn(DateOnly date, double rate, string source)
    {
        StandInWarning ??= new(
            "awaitingFixing", $"The {trade.Pair} fixing of {date:O} has not arrived. {source}, {rate}, stands in.");
        return rate;
    }
}

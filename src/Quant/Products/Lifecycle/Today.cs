using System.Collections.Concurrent;
using LsvStream.Domain.Clocks;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Models;
using LsvStream.Quant.Pricing.Scenarios;

namespace LsvStream.Quant.Products.Lifecycle;

/// <summary>What a trade may know of the market when it sorts its past from its future. Safe on many threads.</summary>
internal sealed class Today
{
    private readonly ModelDocument model;

    /// <summary>A book's trades share most of their dates, and each costs a time zone and four curves.</summary>
    private readonly ConcurrentDictionary<DateTerms, ClockPoint> points = new();

    private Today(ModelDocument model, TradingClock clock, DateOnly countsFrom)
    {
        this.model = model;
        Spread = new(model);
        Clock = clock;
        CountsFrom = countsFrom;
        ModelClock = TradingClock.Of(model);
    }

    /// <summary>The clock that trades are valued on.</summary>
    public TradingClock Clock { get; }

    /// <summary>The model's own clock, which is behind <see cref="Clock"/> when a later day is valued.</summary>
    public TradingClock ModelClock { get; }

    public SpotSpread Spread { get; }

    public DateOnly Date => Clock.Today;

    /// <summary>The first date whose fixing's payment counts in a value: by default, today.</summary>
    public DateOnly CountsFrom { get; }

    public double Spot => model.Spot;

    /// <summary>The model's market on its own clock or a later one. Spot stands in for the fixings between.</summary>
    public static Today Of(ModelDocument model, TradingClock clock, DateOnly? countsFrom = null) =>
        new(model, clock, countsFrom ?? clock.Today);

    public ClockPoint At(DateOnly date, Cut? cut, DateOnly? delivery) => points.GetOrAdd(
        new(date, cut, delivery), static (terms, clock) => clock.At(terms.Date, terms.Cut, terms.Delivery), Clock);

    /// <summary>The rough standard deviation of ln S at a model time.</summary>
    public double Deviation(double time) => Spread.Deviation(0, time);

    /// <summary>Today's simply compounded domestic rate for a term in years.</summary>
    public double FloatingRate(double term) => (1 / model.Domestic.Curve.Discount(term) - 1) / term;

    private readonly record struct DateTerms(DateOnly Date, Cut? Cut, DateOnly? Delivery);
}

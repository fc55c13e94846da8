using LsvStream.Domain.Conventions;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;

namespace LsvStream.Quant.Conventions;

/// <summary>A pair's spot, expiry and delivery dates.</summary>
internal sealed class FxCalendar
{
    private static readonly Currency Dollar = Currency.Parse("USD").Value;

    private readonly BusinessCalendar domestic;
    private readonly BusinessCalendar foreign;
    private readonly BusinessCalendar settlement;
    private readonly BusinessCalendar[] countedToSpot;

    public FxCalendar(CurrencyPair pair, ModelSettings settings)
    {
        var conventions = new PairConventions(pair, settings.Pair);
        SpotLag = conventions.SpotLag;
        domestic = BusinessCalendar.Of(pair.Domestic, settings.Domestic);
        foreign = BusinessCalendar.Of(pair.Foreign, settings.Foreign);
        settlement = domestic.And(foreign);
        if (pair.Domestic != Dollar && pair.Foreign != Dollar && conventions.DollarHolidays != DollarHolidays.Ignored)
            settlement = settlement.And(BusinessCalendar.Of(Dollar, settings.Dollar));
        countedToSpot = conventions.DollarHolidays == DollarHolidays.EveryDay ? [settlement]
            : pair.Domestic == Dollar ? [foreign]
            : pair.Foreign == Dollar ? [domestic]
            : [domestic, foreign];
    }

    public int SpotLag { get; }

    public bool AreBothOpen(DateOnly date) => domestic.IsBusinessDay(date) && foreign.IsBusinessDay(date);

    /// <summary>The day on which a deal of a date settles, and so an option of that expiry delivers.</summary>
    public DateOnly Spot(DateOnly trade)
    {
        var spot = trade;
        foreach (var calendar in countedToSpot)
        {
            var ready = calendar.AddBusinessDays(trade, SpotLag);
            spot = ready > spot ? ready : spot;
        }
        return settlement.Following(spot);
    }

    /// <summary>The delivery of a forward, whose tenor runs from the spot date.</summary>
    public DateOnly ForwardDelivery(DateOnly trade, Tenor tenor) => settlement.Add(Spot(trade), tenor);

    /// <summary>Days and weeks run from trade to expiry. Months run from spot to delivery.</summary>
    public OptionDates Option(DateOnly trade, Tenor tenor)
    {
        if (tenor.Unit == TenorUnit.Month)
        {
            var delivery = ForwardDelivery(trade, tenor);
            return new(ExpiryFor(delivery), delivery);
        }

        // Tom-next is the overnight option of the day on which today's overnight option expires.
        if (tenor == Tenor.TomNext)
            return Option(Option(trade, Tenor.Overnight).Expiry, Tenor.Overnight);
        var expiry = trade.AddUnadjusted(tenor);
        while (!CanExpire(expiry))
            expiry = expiry.AddDays(1);
        return new(expiry, Spot(expiry));
    }

    /// <summary>The last expiry that delivers in time. Of several, a day with both centres open wins.</summary>
    public DateOnly ExpiryFor(DateOnly delivery)
    {
        var latest = delivery.AddDays(-SpotLag);
        while (!CanExpire(latest) || Spot(latest) > delivery)
            latest = latest.AddDays(-1);
        var open = latest;
        while (!AreBothOpen(open))
            open = open.AddDays(-1);
        return open == latest || Spot(open) == Spot(latest) ? open : latest;
    }

    private bool CanExpire(DateOnly date) =>
        (domestic.IsBusinessDay(date) || foreign.IsBusinessDay(date))
        && date is not ({ Month: 1, Day: 1 } or { Month: 12, Day: 25 });
}

internal readonly record struct OptionDates(DateOnly Expiry, DateOnly Delivery);

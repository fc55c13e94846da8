using LsvStream.Domain.Conventions;
using LsvStream.Publisher.Page;

namespace LsvStream.Publisher.Tests.Page;

public sealed class DayVarianceTests
{
    [Fact]
    public void A_week_shares_its_quoted_variance_by_the_weights_of_its_days()
    {
        const double week = 7.0 / 365;
        var flat = SubscriberHost.FlatModel("EURUSD", 1);
        var monday = flat.ValuationDate;
        var model = flat with
        {
            Fit = new() { Quotes = [new("1W", "ATM", week, 1, 0.1)] },
            Clock = new()
            {
                Knots = [new(FxDay.Open(monday), 0), new(FxDay.Open(monday.AddDays(7)), week)],
                WeekendWeight = 0.25,
                Days = [new(monday.AddDays(2), 3)],
                Deliveries = new(monday, "", 2),
                Domestic = flat.Domestic.Curve,
                Foreign = flat.Foreign.Curve,
            },
        };

        var days = DayVariance.Of(model)[..7];

        double[] weights = [1, 1, 3, 1, 1, 0.25, 0.25];
        foreach (var (day, weight) in days.Zip(weights))
            Assert.Equal(0.01 * week * weight / weights.Sum(), day.Variance, 1e-10);
        Assert.Equal([null, null, 3, null, null, null, null], days.Select(day => day.Weight));
        Assert.Equal([false, false, false, false, false, true, true], days.Select(day => day.IsWeekend));
    }
}

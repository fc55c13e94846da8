using LsvStream.Domain.Models;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Pricing;
using static LsvStream.Engine.Tests.Recalibration.TestMarket;

namespace LsvStream.Engine.Tests.Recalibration;

/// <summary>Marks are a function of the quotes, and near marks of near quotes. Gaps are shares of the payout.</summary>
public sealed class OnePriceTests
{
    private const double WarmGap = 0.0005;
    private const double FarQuotesGap = 0.0015;

    private static readonly Dictionary<string, Func<TestMarket, TestMarket>> Routes = new()
    {
        ["level"] = market => market.ScaleVols(1.06),
        ["wings"] = market => market.ScaleVols(1.02, vol => vol.Pillar.Delta == 10),
        ["caps"] = market => market.Change<CapQuote>(cap => cap with { Vol = 1.03 * cap.Vol }),
        ["weekend"] = market => market.Later(TimeSpan.FromDays(3)),
    };

    public static TheoryData<string> RouteNames { get; } = [.. Routes.Keys];

    [Theory]
    [MemberData(nameof(RouteNames))]
    public void A_warm_start_has_a_cold_one_s_parameters_and_touches(string route)
    {
        var market = Quick();
        market.Calibrate();

        var warm = Routes[route](market).Calibrate();

        var cold = market.Cold();
        Assert.Equal((ModelStart.Warm, ModelStatus.Ok), (warm.Start, warm.Status));
        Assert.Equal((cold.Variance, cold.Domestic.Cir), (warm.Variance, warm.Domestic.Cir));
        Assert.InRange(LargestGap(cold, warm), 0, WarmGap);
        AssertReplays(warm);
    }

    [Fact]
    public void An_expiry_can_come_and_go_without_the_particles()
    {
        var market = Quick();
        var all = market.Quotes;
        market.Calibrate();

        market.Quotes = all.RemoveAll(quote => quote is FxVolQuote { Tenor.Count: 3 });
        var fewer = market.Calibrate();
        market.Quotes = all;
        var again = market.Calibrate();

        Assert.All([fewer, again], model => Assert.Equal(StageAction.Reused, Action(model, "particles")));
        Assert.InRange(LargestGap(market.Cold(), again), 0, WarmGap);
        AssertReplays(again);
    }

    [Fact]
    public void Warm_starts_go_on_while_exact_time_runs_through_a_roll()
    {
        var market = new TestMarket(
            PaperQuotes(), """{"calibration":{"particles":8192},"pairs":{"EURUSD":{"volTime":"exact"}}}""");
        var model = market.Later(TimeSpan.FromDays(3)).Calibrate();

        for (var tick = 0; tick < 12; tick++)
        {
            model = market.Later(TimeSpan.FromHours(3)).Calibrate();
            Assert.Equal((ModelStart.Warm, ModelStatus.Ok), (model.Start, model.Status));
            Assert.Equal(StageAction.Reused, Action(model, "particles"));
        }

        Assert.InRange(LargestGap(market.Cold(), model), 0, WarmGap);
    }

    [Fact]
    public void Quotes_beyond_two_years_leave_the_variance_and_near_touches_alone()
    {
        var market = Quick();
        var before = market.Cold();

        var after = market.ScaleVols(1.1, vol => vol.Tenor.ApproximateYears > 2 && vol.Pillar.Delta == 10).Cold();
        market.Quotes = market.Quotes.RemoveAll(quote => quote is FxVolQuote { Tenor.ApproximateYears: > 2 });

        Assert.Equal(before.Variance, after.Variance);
        Assert.InRange(LargestGap(after, market.Cold()), 0, FarQuotesGap);
    }

    [Fact]
    public void The_horizon_is_a_setting()
    {
        var market = new TestMarket(
            PaperQuotes(), """{"calibration":{"model":"lsv"},"pairs":{"EURUSD":{"varianceHorizon":"5Y"}}}""");

        Assert.NotEqual(market.Cold().Variance, market.ScaleVols(1.01, vol => vol.Tenor.Count == 60).Cold().Variance);
    }

    /// <summary>Over double no-touches about a standard deviation wide, from a month to two years.</summary>
    private static double LargestGap(ModelDocument one, ModelDocument other)
    {
        Trade[] ranges =
        [
            .. from months in (int[])[1, 6, 23]
               let reach = Math.Exp(0.11 * Math.Sqrt(months / 12.0))
               select new NoTouchTrade
               {
                   Id = $"{months}",
                   Pair = one.Pair,
                   Expiry = one.ValuationDate.AddMonths(months),
                   Lower = one.Spot / reach,
                   Upper = one.Spot * reach,
                   Notional = 1,
               },
        ];
        double[] Values(ModelDocument model) =>
            [.. new Pricer().Price(model, ranges, TestContext.Current.CancellationToken).Select(m => m.Value!.Value)];
        var values = Values(one);
        Assert.All(values, value => Assert.InRange(value, 0.2, 0.7));
        return values.Zip(Values(other), (a, b) => Math.Abs(a - b)).Max();
    }
}

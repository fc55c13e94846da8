using LsvStream.Domain.Models;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Pricing;
using LsvStream.Quant.Pricing.Response;
using static LsvStream.Quant.Tests.Pricing.PricingModels;

namespace LsvStream.Quant.Tests.Response;

/// <summary>Differences that are summed from one sweep, against closed forms and the backward solver.</summary>
public sealed class PayoffResponseTests
{
    private const int Expiry = 1000, Paths = 65_536;

    /// <summary>Heston with a skewed leverage and lively, correlated rates, and with no quotes to lean on.</summary>
    private static readonly ModelDocument Hybrid = BlackScholes() with
    {
        Domestic = BlackScholes().Domestic with { Cir = new(0.1, 0.3, 0.1, 0.08) },
        Foreign = BlackScholes().Foreign with { Cir = new(0.1, 0.3, 0.1, 0.08) },
        Variance = new(V0: 0.012, Kappa: 1.5, Theta: 0.012, Xi: 0.25, Rho: -0.5),
        Correlation = new(0.3, -0.4, 0.1),
        Leverage = Skewed(level: 1, tilt: 0),
        Fit = new(),
    };

    private static readonly double[] Strikes = [1.1, 1.2];

    private static readonly Lazy<Differences> OnHybrid =
        new(() => Swept(Hybrid, 4 * Paths, Array.ConvertAll(Strikes, ForwardLessPut)));

    private delegate double[] Differences(ModelDocument upper, ModelDocument lower);

    // Each move has a strike whose value it bears on.
    [Theory]
    [InlineData("level", 1)]
    [InlineData("tilt", 0)]
    [InlineData("theta", 1)]
    [InlineData("xi", 1)]
    [InlineData("rho", 1)]
    public void With_four_factors_a_put_moves_as_the_backward_solver_has_it(string moved, int strike)
    {
        ModelDocument Moved(double by) => moved switch
        {
            "level" => Hybrid with { Leverage = Skewed(1 + by, tilt: 0) },
            "tilt" => Hybrid with { Leverage = Skewed(level: 1, tilt: by) },
            "theta" => Hybrid with { Variance = Hybrid.Variance with { Theta = 0.012 * (1 + by) } },
            "xi" => Hybrid with { Variance = Hybrid.Variance with { Xi = 0.25 * (1 + by) } },
            _ => Hybrid with { Variance = Hybrid.Variance with { Rho = -0.5 + by } },
        };
        var put = Unit("vanilla", $"'expiry':{Day(Expiry)},'optionType':'put','strike':{Strikes[strike]}");
        var expected = Moved(-0.1).Mark(put).Value!.Value - Moved(0.1).Mark(put).Value!.Value;

        Assert.Equal(1, OnHybrid.Value(Moved(0.1), Moved(-0.1))[strike] / expected, 0.04);
    }

    [Fact]
    public void A_weekly_variance_swap_has_its_vega_though_its_fixings_lie_inside_steps()
    {
        var fixings = Days(Enumerable.Range(0, 101).Select(week => 1 + 7 * week));
        var swap = Unit("varianceSwap", $"'fixings':{fixings},'strike':{Vol},'annualisation':{365.0 / 7}");

        // Struck at the vol, a unit gains one for each point. The quotes' strikes move with their vols.
        var summed = Swept(BlackScholes(), Paths, [swap])(BlackScholes(Vol + 0.005), BlackScholes(Vol - 0.005))[0];

        Assert.Equal(Math.Exp(-DomesticRate * 701 / 365), summed, 0.01);
    }

    [Fact]
    public void A_callable_note_has_the_vega_of_its_marks()
    {
        var dates = Days(365, 730, 1095, 1460);
        var coupons = $"'initialRate':{Spot},'foreignCoupon':0.3,'domesticCoupon':0.29";
        var note = Unit("prdc", $"'start':{Day(0)},'fixings':{dates},'callDates':{dates},{coupons}");
        var up = BlackScholes(Vol + 0.01);
        var down = BlackScholes(Vol - 0.01);
        var expected = up.Mark(note, 262_144).Value!.Value - down.Mark(note, 262_144).Value!.Value;

        Assert.Equal(1, Swept(BlackScholes(), Paths, [note])(up, down)[0] / expected, 0.03);
    }

    private static Trade ForwardLessPut(double strike) =>
        Unit("accumulator", $"'fixings':{Days(Expiry)},'side':'buy','strike':{strike},'gearing':2");

    private static LeverageSurface Skewed(double level, double tilt)
    {
        double[] logs = [.. Enumerable.Range(-12, 25).Select(k => k / 12.0)];
        var values = logs.Select(log => level * (1 + 0.5 * log * log) * Math.Exp((tilt - 0.3) * log));
        var spots = logs.Select(log => Spot * Math.Exp(log));
        return new(LeverageInterpolation.CubicSpline, [new(0, [.. spots], [.. values])]);
    }

    private static Differences Swept(ModelDocument model, int paths, Trade[] trades)
    {
        var units = new Pricer().Value(model, trades, CancellationToken.None);
        var valued = Array.ConvertAll(units, unit => unit.Value.Chance.Source!);
        var responses = new PayoffResponses(model, valued, new Pricer { Paths = paths }.Effort(CancellationToken.None));
        return (upper, lower) => Array.ConvertAll(valued, one => responses.Differences(upper, lower)[one]!.Value);
    }
}

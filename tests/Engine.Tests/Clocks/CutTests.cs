using LsvStream.Domain.Models;
using LsvStream.Domain.Quotes;
using MathNet.Numerics.Distributions;
using static LsvStream.Engine.Tests.Clocks.ClockDesk;

namespace LsvStream.Engine.Tests.Clocks;

public class CutTests
{
    private const string Exact = """ "volTime":"exact" """;

    [Theory]
    [InlineData("NY", "2025-02-12T15:00Z")]
    [InlineData("NY", "2025-07-16T14:00Z")]
    [InlineData("TOK", "2025-02-12T06:00Z")]
    [InlineData("TOK", "2025-07-16T06:00Z")]
    public void The_last_hours_before_a_cut_match_closed_forms(string cut, string instant)
    {
        var expiry = DateOnly.FromDateTime(Instant(instant).UtcDateTime);
        foreach (var hours in new[] { 17, 7, 1, 5 / 60.0 })
        {
            var quotes = Flat(Instant(instant).AddHours(-hours), "ON 1W 1M", dollarRate: 0.04, euroRate: 0.04);
            var model = Market(quotes, $$"""{{Exact}},"cut":"{{cut}}" """).Calibrate();
            var deviation = Vol * Math.Sqrt(hours / 24 / 365);
            var level = Spot * Math.Exp(0.5 * deviation);
            var marks = Marks(model, Vanilla(expiry, Spot), Digital(expiry, level), OneTouch(expiry, level));
            AssertNear(Call(deviation), marks[0].Value, 0.01);
            AssertNear(Notional * Cdf(-0.5 - deviation / 2), marks[1].Value, 0.01);
            AssertNear(Touch(level, deviation), marks[2].Value, 0.01);
        }
    }

    [Theory]
    [InlineData(Exact, 7 / 24.0)]
    [InlineData("", 7 / 31.0)]
    public void On_its_expiry_day_an_option_has_the_variance_of_its_hours(string settings, double days)
    {
        var quotes = Flat(Instant("2025-02-11T08:00Z"), "ON 1W", dollarRate: 0.04, euroRate: 0.02);
        var today = new DateOnly(2025, 2, 11);
        var marks = Marks(Market(quotes, settings).Calibrate(), Vanilla(today, Spot), OneTouch(today, 1.101));
        var deviation = Vol * Math.Sqrt(days / 365);
        AssertNear(Call(deviation), marks[0].Value, 0.003);
        AssertNear(Touch(1.101, deviation), marks[1].Value, 0.005);
        Assert.True(marks[0].Gamma > 0);
    }

    [Theory]
    [InlineData(6)]
    [InlineData(0.5)]
    [InlineData(0.03)]
    public void Yesterdays_overnight_quote_serves_up_to_its_cut(double hoursLeft)
    {
        var market = Market(Flat(Instant("2025-02-11T16:00Z"), "ON 1W 1M 1Y"), Exact);
        var now = Instant("2025-02-12T15:00Z").AddHours(-hoursLeft);
        var model = market.Change<FxSpotQuote>(spot => spot with { Time = now }).Calibrate();
        var marks = Marks(model, Vanilla(new(2025, 2, 12), Spot), Vanilla(new(2025, 2, 18), Spot));
        Assert.Equal(ModelStatus.Ok, model.Status);
        AssertNear(Call(Vol * Math.Sqrt(hoursLeft / 24 / 365)), marks[0].Value, 0.003);
        AssertNear(Call(Vol * Math.Sqrt((6 + hoursLeft / 24) / 365)), marks[1].Value, 0.003);
    }

    /// <summary>Black's call at the money.</summary>
    internal static double Call(double deviation) => Notional * Spot * (2 * Cdf(deviation / 2) - 1);

    /// <summary>The chance that a spot without carry reaches a level above it, by reflection.</summary>
    private static double Touch(double level, double deviation)
    {
        var distance = Math.Log(level / Spot) / deviation;
        return Notional * (Cdf(-distance - deviation / 2) + Spot / level * Cdf(-distance + deviation / 2));
    }

    private static double Cdf(double x) => Normal.CDF(0, 1, x);
}

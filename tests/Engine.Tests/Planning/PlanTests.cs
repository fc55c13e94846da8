using LsvStream.Domain.Models;
using LsvStream.Domain.Quotes;
using LsvStream.Engine.Planning;
using LsvStream.Engine.Recalibration;
using LsvStream.Engine.State;
using LsvStream.Engine.Tests.Recalibration;
using LsvStream.Quant.Markets;
using LsvStream.Quant.Simulation;

namespace LsvStream.Engine.Tests.Planning;

/// <summary>The decisions alone: one calibration is the past of them all, and no stage runs after it.</summary>
public sealed class PlanTests
{
    private static readonly Calibration Previous =
        new CalibrationRun(TestMarket.Quick().Task, new(), new(TimeProvider.System), default).Cold();

    private static readonly ModelDocument Model =
        ModelWriter.Write(Previous) with { Provenance = new() { Settings = Previous.Task.Settings } };

    private readonly TestMarket market = TestMarket.Quick();

    [Fact]
    public void A_cold_start_names_its_cause()
    {
        var otherPair = Model with { Pair = new(Model.Pair.Domestic, Model.Pair.Foreign) };
        var otherSettings = new TestMarket(market.Quotes).Task;
        var oneRate = TestMarket.Quick();
        oneRate.Quotes = oneRate.Quotes.RemoveAll(quote => quote is CapQuote { Currency.Code: "EUR" });

        Assert.Equal(StartCause.NoEarlierModel, StartPlan.For(market.Task, null, null).Cause);
        Assert.Equal(StartCause.OtherPair, StartPlan.For(market.Task, otherPair, Previous.State).Cause);
        Assert.Equal(StartCause.NoWarmState, StartPlan.For(market.Task, Model, null).Cause);
        Assert.Equal(StartCause.SettingsChanged, StartPlan.For(otherSettings, Model, Previous.State).Cause);
        Assert.Equal(StartCause.CapsChanged, StartPlan.For(oneRate.Task, Model, Previous.State).Cause);
        Assert.Equal(StartCause.LargeMove, StartPlan.For(market.ScaleVols(1.25).Task, Model, Previous.State).Cause);
    }

    [Fact]
    public void A_jump_in_the_shortest_vol_alone_is_warm_but_needs_new_grids()
    {
        market.ScaleVols(0.7, vol => vol.Tenor.ToString() == "3W");

        Assert.True(StartPlan.For(market.Task, Model, Previous.State).IsWarm);
        Assert.Equal(Renewal.Grids, Plan().Needed);
    }

    [Fact]
    public void A_spot_tick_keeps_every_expiry() =>
        Assert.Equal(new(10, Renewal.None, Renewal.None), Plan(market.Change<FxSpotQuote>(s => s with { Rate = 1.2 })));

    [Fact]
    public void A_vol_keeps_the_expiries_before_it() =>
        Assert.Equal(new(8, Renewal.None, Renewal.None), Plan(market.ScaleVols(1.001, vol => vol.Tenor.Count == 36)));

    [Fact]
    public void A_restart_has_no_checkpoints_to_resume_from() =>
        Assert.Equal(0, WarmPlan.For(market.Task, Previous.Dynamics, Previous.State, previous: null).KeptExpiries);

    [Theory]
    [InlineData(1.01, false, false)]
    [InlineData(1.12, true, false)]
    [InlineData(1.19, false, true)]
    public void The_grids_fall_due_before_they_are_needed(double factor, bool isDue, bool isNeeded)
    {
        var plan = Plan(market.ScaleVols(factor));

        Assert.Equal((isDue, isNeeded), (plan.Due.HasFlag(Renewal.Grids), plan.Needed.HasFlag(Renewal.Grids)));
    }

    [Theory]
    [InlineData(1.005, false)]
    [InlineData(1.5, true)]
    public void A_change_in_a_short_rate_never_holds_up_a_tick(double factor, bool isDue)
    {
        var domestic = Previous.Dynamics.Domestic!;

        var plan = Plan(dynamics: Previous.Dynamics with { Domestic = domestic with { Xi = factor * domestic.Xi } });

        Assert.Equal(new(10, Renewal.None, isDue ? Renewal.Rates : Renewal.None), plan);
    }

    [Fact]
    public void A_small_change_in_the_variance_solves_again_and_renews_nothing() => Assert.Equal(
        new(0, Renewal.None, Renewal.None),
        Plan(dynamics: Previous.Dynamics with { Variance = Previous.Dynamics.Variance.WithXiScaled(1.02) }));

    [Fact]
    public void A_dropped_short_expiry_needs_new_grids_and_no_particles()
    {
        market.Quotes = market.Quotes.RemoveAll(quote => quote is FxVolQuote { Tenor.Count: 2 });

        Assert.Equal(new(0, Renewal.Grids, Renewal.None), Plan());
    }

    [Fact]
    public void A_rates_correction_at_its_limit_is_reported_with_its_expiry()
    {
        var rates = Previous.State.Rates!;
        var last = rates.Baselines[^1];
        var lifts = Array.ConvertAll(last.Correction.VarianceLift, row => Array.ConvertAll(row, _ => (Half)(-5)));
        var clamped = last with { Correction = last.Correction with { VarianceLift = lifts } };
        RatesBaseline[] held = [.. rates.Baselines[..^1], clamped];
        var state = Previous.State with { Rates = rates with { Baselines = held } };

        var model = ModelWriter.Write(new(Previous.Task, Previous.Parameters, state, Previous.Solved));

        Assert.DoesNotContain(Model.Warnings, warning => warning.Code == WarningCode.LeverageClamped);
        var warning = Assert.Single(model.Warnings, warning => warning.Code == WarningCode.LeverageClamped);
        Assert.StartsWith("Before 5Y,", warning.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Dynamics_can_be_printed() =>
        Assert.Contains($"{Previous.Dynamics.Variance}", $"{Previous.Dynamics}", StringComparison.Ordinal);

    private WarmPlan Plan(TestMarket? moved = null, Dynamics? dynamics = null)
    {
        var task = (moved ?? market).Task;
        var rates = RatesRelayout.Onto(Previous.State.Rates!, task.Targets, Previous.State.Grids.Resolution);
        return WarmPlan.For(task, dynamics ?? Previous.Dynamics, Previous.State with { Rates = rates }, Previous);
    }
}

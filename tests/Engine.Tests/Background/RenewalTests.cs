using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Engine.Background;
using LsvStream.Engine.Tests.Recalibration;
using static LsvStream.Engine.Tests.Recalibration.TestMarket;

namespace LsvStream.Engine.Tests.Background;

/// <summary>The background's jobs run only when a test says so, which shows what a tick does without them.</summary>
public sealed class RenewalTests
{
    private readonly HeldLane usual = new();
    private readonly HeldLane slow = new();

    [Fact]
    public void Ticks_go_on_while_the_particles_are_due_and_then_take_up_their_result()
    {
        var market = Market(PaperQuotes(), QuickSettings);
        var first = market.Calibrate();

        ModelDocument[] waiting = [MoveCaps(market, 1.2).Calibrate(), MoveCaps(market, 1.01).Calibrate()];
        Assert.Equal(1, usual.RunAll());
        Assert.Null(market.TryCalibrate().Value);
        var renewed = MoveCaps(market, 1.0001).Calibrate();

        Assert.All([.. waiting, renewed], model =>
        {
            Assert.Equal((ModelStatus.Ok, StageAction.Reused), (model.Status, Action(model, "particles")));
            AssertReplays(model);
        });
        Assert.Equal(first.Provenance!.WarmState, waiting[1].Provenance!.WarmState);
        Assert.NotEqual(first.Provenance.WarmState, renewed.Provenance!.WarmState);
        Assert.Equal(market.Cold().Fit.Quotes[^1].UncertaintyBp, renewed.Fit.Quotes[^1].UncertaintyBp, 0.1);
        Assert.Equal((0, 0, 0), (usual.RunAll(), slow.RunAll(), market.Wakings));
    }

    [Fact]
    public void The_grid_check_is_renewed_in_the_background_too()
    {
        var market = Market(PaperQuotes(), """{"calibration":{"model":"lsv"}}""");
        var first = market.Calibrate();

        var waiting = market.ScaleVols(1.1).Calibrate();
        Assert.Equal(1, usual.RunAll());
        var renewed = market.ScaleVols(1.001).Calibrate();

        Assert.All([waiting, renewed], model => Assert.Equal(StageAction.Reused, Action(model, "gridCheck")));
        Assert.NotEqual(first.Provenance!.WarmState, renewed.Provenance!.WarmState);
        Assert.Equal(0, usual.RunAll());
    }

    [Fact]
    public void A_jump_that_would_break_the_promise_waits_for_the_particles_and_overtakes_the_background()
    {
        var market = Market(PaperQuotes(), QuickSettings);
        market.Calibrate();
        MoveCaps(market, 1.2).Calibrate();

        var model = MoveCaps(market, 1.35).Calibrate();
        usual.RunAll();

        Assert.Equal((ModelStatus.Ok, StageAction.Ran), (model.Status, Action(model, "particles")));
        Assert.Equal(model.Provenance!.WarmState, MoveCaps(market, 1.0001).Calibrate().Provenance!.WarmState);
    }

    [Fact]
    public void A_peg_is_published_at_once_and_again_when_its_simulation_finds_it_ok()
    {
        var market = Market(Peg(), "{}");

        var first = market.Calibrate();
        Assert.Null(market.TryCalibrate().Value);
        Assert.Equal((0, 1), (usual.RunAll(), slow.RunAll()));
        var second = market.Calibrate();

        Assert.Equal((ModelStatus.Degraded, "steepLeverage"), (first.Status, first.Warnings[0].Code));
        Assert.Equal((ModelStatus.Ok, 1), (second.Status, market.Wakings));
        Assert.Equal(ModelStatus.Ok, market.ScaleVols(1.01).Calibrate().Status);
        Assert.Equal(0, slow.RunAll());
        AssertReplays(first);
        AssertReplays(second);
        AssertWithin(4, second, 32768);
    }

    [Fact]
    public void A_fault_in_a_job_reaches_the_next_tick()
    {
        var slot = new RenewalSlot();
        slot.Request(usual, _ => throw new InvalidOperationException(), finished: null);

        usual.RunAll();

        Assert.Throws<InvalidOperationException>(slot.Take);
        Assert.Null(slot.Take());
    }

    [Fact]
    public async Task A_lane_runs_its_jobs_in_order_and_a_blocked_one_holds_up_no_other_lane()
    {
        var lanes = new BackgroundRenewals { Usual = new(threads: 1) };
        var done = new TaskCompletionSource();
        List<int> order = [];

        lanes.Slow.Enqueue(done.Task.Wait);
        lanes.Usual.Enqueue(() => order.Add(1));
        lanes.Usual.Enqueue(() => order.Add(2));
        lanes.Usual.Enqueue(done.SetResult);
        await done.Task.WaitAsync(TestContext.Current.CancellationToken);

        Assert.Equal([1, 2], order);
    }

    [Fact]
    public async Task A_lane_gives_way_before_each_job()
    {
        List<string> events = [];
        var done = new TaskCompletionSource();
        var lane = new RenewalLane(threads: 1) { GiveWay = () => events.Add("gave way") };

        lane.Enqueue(() => events.Add("ran"));
        lane.Enqueue(done.SetResult);
        await done.Task.WaitAsync(TestContext.Current.CancellationToken);

        Assert.Equal(["gave way", "ran", "gave way"], events);
    }

    private static TestMarket MoveCaps(TestMarket market, double factor) =>
        market.Change<CapQuote>(cap => cap with { Vol = factor * cap.Vol });

    /// <summary>An invented pegged pair, whose wings are twice its vol at the money.</summary>
    private static IEnumerable<Quote> Peg()
    {
        var time = new DateTimeOffset(2025, 2, 10, 8, 0, 0, TimeSpan.Zero);
        var pair = CurrencyPair.Parse("USDHKD").Value;
        var year = Tenor.Parse("1Y").Value;
        (string Pillar, double Share)[] shape =
            [("ATM", 1), ("25RR", -0.4), ("25BF", 0.3), ("10RR", -0.8), ("10BF", 1)];
        (string Tenor, double Vol)[] smiles = [("1M", 0.008), ("3M", 0.01), ("6M", 0.012)];
        var vols = from smile in smiles
                   from point in shape
                   let pillar = Pillar.Parse(point.Pillar).Value
                   select new FxVolQuote(time, pair, Tenor.Parse(smile.Tenor).Value, pillar, point.Share * smile.Vol);
        ZeroQuote[] rates = [new(time, pair.Domestic, year, 0.037), new(time, pair.Foreign, year, 0.043)];
        return [new FxSpotQuote(time, pair, 7.79), .. rates, .. vols];
    }

    private TestMarket Market(IEnumerable<Quote> quotes, string settings) =>
        new(quotes, settings, background: new() { Usual = usual, Slow = slow });

    private sealed class HeldLane() : RenewalLane(threads: 1)
    {
        private readonly Queue<System.Action> jobs = new();

        public override void Enqueue(System.Action job) => jobs.Enqueue(job);

        /// <summary>How many jobs were waiting.</summary>
        public int RunAll()
        {
            var count = jobs.Count;
            while (jobs.TryDequeue(out var job))
                job();
            return count;
        }
    }
}

using CsCheck;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Engine.Recalibration;
using LsvStream.Engine.State;
using LsvStream.Studies.Timing;

namespace LsvStream.Engine.Tests.Recalibration;

public sealed class ReplayTests
{
    private readonly TestMarket market = TestMarket.Quick();

    [Fact]
    public void Cold_warm_resumed_and_renewed_models_all_replay_identically()
    {
        List<ModelDocument> models = [market.Calibrate()];
        market.Quotes = new MarketWalk(market.Quotes, 1).Next();
        models.Add(market.Calibrate());
        models.Add(market.ScaleVols(1.001, vol => vol.Tenor.Count == 36).Calibrate());
        models.Add(market.Change<CapQuote>(cap => cap with { Vol = cap.Vol * 1.01 }).Calibrate());
        models.Add(market.ScaleVols(1.12).Calibrate());

        Assert.Equal(
            (ModelStart.Warm, StageAction.Ran), (models[^1].Start, TestMarket.Action(models[^1], "gridCheck")));
        Assert.All(models, TestMarket.AssertReplays);
    }

    [Fact]
    public void A_changed_number_is_named()
    {
        var model = market.Calibrate();
        var slices = model.Leverage.Slices;
        slices = slices.SetItem(9, slices[9] with { Values = slices[9].Values.SetItem(3, 7) });
        var altered = model with { Leverage = model.Leverage with { Slices = slices } };

        var difference = Assert.Single(ModelReplay.Differences(altered, Replay(altered).Value));

        Assert.StartsWith("leverage.slices[9].values[3]: '7' published", difference, StringComparison.Ordinal);
    }

    [Fact]
    public void A_model_without_its_inputs_is_refused() =>
        Assert.Equal(FailureKind.BadInput, Replay(market.Calibrate() with { Provenance = null }).Failure?.Kind);

    [Fact]
    public void A_damaged_warm_state_means_a_cold_start()
    {
        var model = market.Calibrate();
        var state = Convert.FromBase64String(model.Provenance!.WarmState!);
        market.Change<FxSpotQuote>(spot => spot with { Rate = 1.13 });

        Gen.Select(Gen.Int[0, state.Length - 1], Gen.Byte[1, 255], Gen.Bool).Seeded().Sample((at, flip, cut) =>
        {
            byte[] damaged = cut ? state[..at] : [.. state[..at], (byte)(state[at] ^ flip), .. state[(at + 1)..]];
            Assert.Null(WarmStateCodec.Decode(
                model with { Provenance = model.Provenance with { WarmState = Convert.ToBase64String(damaged) } }));
        }, iter: 300);

        market.Calibrator.Restore(model with { Provenance = model.Provenance with { WarmState = "not base64" } });
        Assert.Equal(ModelStart.Cold, market.Calibrate().Start);
    }

    private static Result<ModelDocument> Replay(ModelDocument model) =>
        ModelReplay.Recompute(model, TimeProvider.System, TestContext.Current.CancellationToken);
}

using System.IO.Compression;
using LsvStream.Domain.Models;
using LsvStream.Domain.Quotes;
using LsvStream.Engine.State;
using LsvStream.Engine.Tests.Recalibration;

namespace LsvStream.Engine.Tests.State;

public sealed class StoredStateTests
{
    [Fact]
    public void A_model_of_release_1_0_starts_warm_with_its_own_rates_correction()
    {
        var stored = Release10Model();
        var market = new TestMarket(stored.Provenance!.Quotes);
        market.Calibrator.Restore(stored);

        var model = market.Change<FxSpotQuote>(spot => spot with { Rate = 1.001 * spot.Rate }).Calibrate();

        Assert.Equal((ModelStart.Warm, ModelStatus.Ok), (model.Start, model.Status));
        Assert.Equal(StageAction.Reused, TestMarket.Action(model, "particles"));
        TestMarket.AssertWithin(1.5, model, 65536);
    }

    [Fact]
    public void A_state_is_written_again_as_it_was_read()
    {
        var model = TestMarket.Quick().Calibrate();

        Assert.Equal(model.Provenance!.WarmState, WarmStateCodec.Encode(WarmStateCodec.Decode(model)!));
    }

    /// <summary>What release 1.0 wrote for <c>synthetic-paper.jsonl</c> with the default settings.</summary>
    private static ModelDocument Release10Model()
    {
        var path = Path.Combine(TestFiles.Root, "tests", "Engine.Tests", "State", "release-1.0-model.json.gz");
        using var zipped = new GZipStream(File.OpenRead(path), CompressionMode.Decompress);
        using var bytes = new MemoryStream();
        zipped.CopyTo(bytes);
        return ModelJson.Parse(bytes.ToArray()).Value;
    }
}

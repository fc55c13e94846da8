using System.Text.Json.Nodes;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Engine.Planning;
using LsvStream.Quant.Markets;

namespace LsvStream.Engine.Recalibration;

/// <summary>Recomputes a published model from the inputs that it records.</summary>
internal static class ModelReplay
{
    /// <summary>A cold model comes from its quotes and settings alone; a warm one also takes its parameters and state.</summary>
    public static Result<ModelDocument> Recompute(ModelDocument model, TimeProvider clock, CancellationToken cancellation)
    {
        if (model.Provenance is not { Settings: { } settings, Quotes.IsEmpty: false } made)
            return Failure.BadInput("The model does not record its quotes and settings, so it cannot be replayed.");
        if (RecordedInputs.Check(model.Pair, made.Quotes, settings) is { } invalid)
            return invalid;
        if (model.Start == ModelStart.Cold)
        {
            var calibrator = new PairCalibrator(model.Pair, settings, new(), clock);
            var snapshot = new MarketSnapshot(model.Pair, made.SnapshotSequence, made.Quotes);
            var cold = calibrator.Calibrate(snapshot, model.Sequence, cancellation);
            return cold.IsSuccess ? cold.Value! : cold.Failure;
        }

        var market = new MarketResolver(model.Pair, settings).Resolve(made.Quotes);
        if (!market.IsSuccess)
            return market.Failure;
        var task = new CalibrationTask(market.Value, settings);
        var run = new CalibrationRun(task, new(), new(clock), cancellation);
        if (Calibration.From(model) is not { } recorded || !StartPlan.For(task, model, recorded).IsWarm)
            return Failure.BadInput("The model's warm state is damaged, is of another version, or does not match its quotes.");
        var warm = ModelWriter.Write(market.Value, run.Reproduce(recorded), task.Policy);
        return warm with { ModelId = ModelIdentity.Of(warm, model.Sequence), Sequence = model.Sequence, Start = model.Start };
    }

    /// <summary>The paths of the fields that differ. Provenance holds timings, and warnings are prose, so neither counts.</summary>
    public static IEnumerable<string> Differences(ModelDocument published, ModelDocument replayed)
    {
        static JsonNode? Numbers(ModelDocument model) =>
            JsonNode.Parse(ModelJson.Serialize(model with { Provenance = null, Warnings = [] }));
        return Differences("", Numbers(published), Numbers(replayed));
    }

    private static IEnumerable<string> Differences(string path, JsonNode? published, JsonNode? replayed) => (published, replayed) switch
    {
        (JsonObject a, JsonObject b) => a.Select(field => field.Key).Union(b.Select(field => field.Key))
            .SelectMany(name => Differences(path.Length == 0 ? name : $"{path}.{name}", a[name], b[name])),
        (JsonArray a, JsonArray b) when a.Count == b.Count => a.SelectMany((item, k) => Differences($"{path}[{k}]", item, b[k])),
        (JsonArray a, JsonArray b) => [$"{path}: {a.Count} items published, {b.Count} replayed"],
        _ when JsonNode.DeepEquals(published, replayed) => [],
        _ => [$"{path}: {UserText.Quote(published?.ToString())} published, {UserText.Quote(replayed?.ToString())} replayed"],
    };
}

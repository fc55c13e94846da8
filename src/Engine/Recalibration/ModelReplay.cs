using System.Text.Json.Nodes;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Engine.Planning;
using LsvStream.Engine.State;
using LsvStream.Quant.Markets;

namespace LsvStream.Engine.Recalibration;

/// <summary>Recomputes a published model from the inputs that it records.</summary>
internal static class ModelReplay
{
    /// <summary>A cold model comes from its quotes and settings alone; a warm one also takes its warm state.</summary>
    public static Result<ModelDocument> Recompute(
        ModelDocument model, TimeProvider clock, CancellationToken cancellation)
    {
        if (model.Provenance is not { Settings: { } settings, Quotes.IsEmpty: false } made)
            return Failure.BadInput("The model does not record its quotes and settings, so it cannot be replayed.");
        if (RecordedInputs.Check(model.Pair, made.Quotes, settings) is { } invalid)
            return invalid;
        var market = new MarketResolver(model.Pair, settings).Resolve(made.Quotes);
        if (!market.IsSuccess)
            return market.Failure;

        var run = new CalibrationRun(new(market.Value, settings), new(), new(clock), cancellation);
        var state = WarmStateCodec.Decode(model);
        if (model.Start == ModelStart.Warm && !Fits(state, run.Task, model))
        {
            return Failure.BadInput(
                "The model's warm state is damaged, is of another version, or does not match its quotes.");
        }

        // A service publishes a cold model before its simulation, which it leaves to the background.
        var calibration = model.Start == ModelStart.Warm
            ? run.Solve(run.Parameters(state!.XiShare, previous: null), state, standing: null, kept: 0)
            : new Start(run, defers: state is { Simulated: [] }).Cold(default).Calibration;
        var replayed = ModelWriter.Write(calibration);
        return replayed with
        {
            ModelId = ModelIdentity.Of(replayed, model.Sequence),
            Sequence = model.Sequence,
            Start = model.Start,
        };
    }

    /// <summary>The paths of the fields that differ, but for provenance (timings) and warnings (prose).</summary>
    public static IEnumerable<string> Differences(ModelDocument published, ModelDocument replayed)
    {
        static JsonNode? Numbers(ModelDocument model) =>
            JsonNode.Parse(ModelJson.Serialize(model with { Provenance = null, Warnings = [] }));
        return Differences("", Numbers(published), Numbers(replayed));
    }

    private static bool Fits(WarmState? state, CalibrationTask task, ModelDocument model) =>
        state is not null
        && StartPlan.For(task, model, state).IsWarm
        && Layout.Fits(state.Grids, task.Targets)
        && (state.Rates is null || Layout.Fits(state.Rates, task.Targets, state.Grids.Resolution));

    private static IEnumerable<string> Differences(string path, JsonNode? published, JsonNode? replayed)
    {
        if (published is JsonObject fields && replayed is JsonObject otherFields)
        {
            var prefix = path.Length == 0 ? "" : $"{path}.";
            return fields.Concat(otherFields).Select(field => field.Key).Distinct()
                .SelectMany(name => Differences(prefix + name, fields[name], otherFields[name]));
        }
        if (published is JsonArray items && replayed is JsonArray otherItems)
        {
            return items.Count == otherItems.Count
                ? items.SelectMany((item, k) => Differences($"{path}[{k}]", item, otherItems[k]))
                : [$"{path}: {items.Count} items published, {otherItems.Count} replayed"];
        }
        if (JsonNode.DeepEquals(published, replayed))
            return [];
        var was = UserText.Quote(published?.ToString());
        return [$"{path}: {was} published, {UserText.Quote(replayed?.ToString())} replayed"];
    }
}

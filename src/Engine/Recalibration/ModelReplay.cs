using System.Text.Json.Nodes;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Engine.Planning;
using LsvStream.Engine.State;
using LsvStream.Engine.Touches;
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

        var task = new CalibrationTask(market.Value, settings);
        var mixing = TouchMixing.Of(model);
        var state = WarmStateCodec.Decode(model);
        if (model.Start == ModelStart.Warm && !(Fits(state, task, model) && Fits(mixing, task)))
        {
            return Failure.BadInput(
                "The model's warm state is damaged, is of another version, or does not match its quotes.");
        }

        // A service publishes a cold model before its simulation, which it leaves to the background.
        var start = new TouchStart(task, new(), new(clock), defers: state is { Simulated: [] }, cancellation);
        var replayed = (model.Start == ModelStart.Warm ? start.Repeat(state!, mixing) : start.Cold(default)).Write();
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

    private static bool Fits(TouchMixing? mixing, CalibrationTask task) =>
        task.Market.Touches.Select(touch => touch.Time).Distinct().SequenceEqual(mixing?.Expiries ?? []);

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

using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;

namespace LsvStream.Domain.Controls;

/// <summary>Lays the desk's changes over a pair's settings.</summary>
internal static class ControlledSettings
{
    /// <summary>The three correlations are set one by one. Any other setting is replaced whole.</summary>
    private const string Correlation = "correlation";

    /// <summary>Later controls win. Fails if settings that are valid apart are not valid together.</summary>
    public static Result<ModelSettings> Apply(ModelSettings settings, IEnumerable<Control> controls)
    {
        foreach (var change in controls.OfType<ChangeSettings>())
        {
            var merged = JsonSerializer.SerializeToNode(settings.Pair, SettingsJson.Options)!.AsObject();
            Overlay(merged, JsonNode.Parse(change.SettingsJson)!.AsObject());
            var read = Read(change.Pair, merged);
            if (!read.IsSuccess)
                return Failure.BadInput($"{change.Description} It cannot be applied: {read.Failure.Message}");
            settings = settings with { Pair = read.Value };
        }
        return settings;
    }

    /// <summary>Holds a pair's settings to the rules of the settings file.</summary>
    public static Result<PairSettings> Read(CurrencyPair pair, JsonObject settings)
    {
        var file = new JsonObject { ["pairs"] = new JsonObject { [pair.ToString()] = settings.DeepClone() } };
        var read = SettingsJson.Parse(Encoding.UTF8.GetBytes(file.ToJsonString()));
        return read.IsSuccess ? read.Value.Pairs[pair] : read.Failure;
    }

    private static void Overlay(JsonObject settings, JsonObject changes)
    {
        foreach (var (name, value) in changes)
        {
            if (name == Correlation && settings[name] is JsonObject standing && value is JsonObject changed)
                Overlay(standing, changed);
            else
                settings[name] = value?.DeepClone();
        }
    }
}

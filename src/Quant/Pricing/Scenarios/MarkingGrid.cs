using LsvStream.Domain.Models;
using LsvStream.Domain.Settings;
using LsvStream.Quant.Pricing.Sampling;

namespace LsvStream.Quant.Pricing.Scenarios;

/// <summary>Chooses steps short enough that their bias in a barrier's value stays about the size of its standard error.</summary>
internal static class MarkingGrid
{
    private const int Finest = 8;

    public static TimeGrid For(ModelDocument model, int paths)
    {
        var forSmile = SmileSteepness.Of(model) switch { Steepness.Mild => 1, Steepness.Steep => 3, _ => Finest };
        var forPaths = (int)Math.Ceiling(Math.Sqrt((double)paths / PricingSettings.DefaultPaths));
        var refinement = Math.Clamp(forPaths, forSmile, Finest);
        return new(MaxStep: 1.0 / (12 * refinement), StepsPerAge: 6 * refinement);
    }
}

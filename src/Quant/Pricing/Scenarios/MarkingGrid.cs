using LsvStream.Domain.Models;
using LsvStream.Domain.Settings;
using LsvStream.Quant.Pricing.Sampling;

namespace LsvStream.Quant.Pricing.Scenarios;

/// <summary>Chooses steps short enough that their bias stays near or below the standard error.</summary>
internal static class MarkingGrid
{
    // The coarsest grid: steps of a month, and of a sixth of the time elapsed.
    private const double StepsAYear = 12;
    private const double StepsPerAge = 6;

    // How many times finer it is for a steep smile, and at the most.
    private const int ForSteepSmile = 3;
    private const int Finest = 8;

    public static TimeGrid For(ModelDocument model, int paths)
    {
        var forSmile = SmileSteepness.Of(model) switch
        {
            Steepness.Mild => 1,
            Steepness.Steep => ForSteepSmile,
            _ => Finest,
        };

        // Bias falls with the step, and noise with the root of the paths.
        var forPaths = (int)Math.Ceiling(Math.Sqrt((double)paths / PricingSettings.DefaultPaths));
        var refinement = Math.Clamp(forPaths, forSmile, Finest);
        return new(MaxStep: 1 / (StepsAYear * refinement), StepsPerAge: StepsPerAge * refinement);
    }
}

using System.ComponentModel.DataAnnotations;

namespace LsvStream.Domain.Settings;

/// <summary>How trades are marked.</summary>
/// <param name="Paths">Simulated paths, rounded up to a multiple of 4,096. Default 65,536.</param>
/// <param name="Seed">The seed of the paths. Default 1.</param>
internal sealed record PricingSettings(
    [property: Range(PricingSettings.MinPaths, PricingSettings.MaxPaths)] int Paths = PricingSettings.DefaultPaths,
    int Seed = 1)
{
    public const int MinPaths = 4096;
    public const int DefaultPaths = 65_536;
    public const int MaxPaths = 4_194_304;
}

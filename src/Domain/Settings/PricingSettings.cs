using System.ComponentModel.DataAnnotations;

namespace LsvStream.Domain.Settings;

/// <summary>How trades are marked.</summary>
/// <param name="Paths">Simulated paths, rounded up to a whole number of blocks for each scramble.</param>
/// <param name="Seed">The seed of the paths.</param>
/// <param name="MaxTrades">The most trades that the book holds, over all pairs. Later ones are refused.</param>
internal sealed record PricingSettings(
    [property: Range(PricingSettings.MinPaths, PricingSettings.MaxPaths)] int Paths = PricingSettings.DefaultPaths,
    int Seed = 1,
    [property: Range(1, 1_000_000)] int MaxTrades = 50_000)
{
    public const int MinPaths = 1024;
    public const int DefaultPaths = 32_768;
    public const int MaxPaths = 4_194_304;
}

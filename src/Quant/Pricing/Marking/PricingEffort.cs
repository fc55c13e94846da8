using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Pricing.Marking;

/// <summary>How many paths a valuation may use, and how it shares the processor.</summary>
internal sealed record PricingEffort(int Paths, int Seed, Action? GiveWay, CancellationToken Cancellation)
{
    public SharedWork Work => new(GiveWay, Cancellation);
}

namespace LsvStream.Domain.Settings;

/// <summary>How trades are marked.</summary>
internal sealed record PricingSettings;

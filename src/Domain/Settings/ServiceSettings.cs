namespace LsvStream.Domain.Settings;

/// <summary>Limits and pacing of the roles.</summary>
internal sealed record ServiceSettings;

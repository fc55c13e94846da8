namespace LsvStream.Domain.Settings;

/// <summary>How the HTTP API is served.</summary>
internal sealed record HttpSettings;

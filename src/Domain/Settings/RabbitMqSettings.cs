namespace LsvStream.Domain.Settings;

/// <summary>Where MassTransit sends events.</summary>
internal sealed record RabbitMqSettings;

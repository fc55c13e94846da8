namespace LsvStream.Domain.Settings;

/// <summary>Where MassTransit sends events.</summary>
/// <param name="Url">
/// Such as <c>amqp://user:password@host:5672/vhost</c>; null keeps the bus in memory.
/// The variable <c>LSV_RABBITMQ_URL</c> wins over it.
/// </param>
internal sealed record RabbitMqSettings(string? Url = null)
{
    /// <summary>Leaves out the address, which may hold a password.</summary>
    public override string ToString() => nameof(RabbitMqSettings);
}

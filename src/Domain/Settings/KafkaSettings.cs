namespace LsvStream.Domain.Settings;

/// <summary>How the service reaches Kafka.</summary>
internal sealed record KafkaSettings;

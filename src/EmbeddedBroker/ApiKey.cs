namespace LsvStream.EmbeddedBroker;

/// <summary>The requests of the Kafka protocol that the relay looks into.</summary>
internal enum ApiKey : short
{
    Produce = 0,
    Fetch = 1,
}

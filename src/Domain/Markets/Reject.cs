namespace LsvStream.Domain.Markets;

/// <summary>A message that was refused, and why.</summary>
/// <param name="Reason">The cause, in words.</param>
/// <param name="Topic">The topic that it came from.</param>
/// <param name="Partition">Its partition.</param>
/// <param name="Offset">Its offset.</param>
/// <param name="Payload">Its value as text, cut short when it is long.</param>
/// <param name="PayloadBytes">The size of the whole value.</param>
/// <param name="Time">When it was refused, by the wall clock.</param>
/// <param name="Key">Its key as text, when it had one.</param>
internal sealed record Reject(
    string Reason, string Topic, int Partition, long Offset, string Payload, int PayloadBytes, DateTimeOffset Time,
    string? Key = null)
{
    public int SchemaVersion { get; init => field = value == 0 ? 1 : value; } = 1;
}

using System.Diagnostics;
using Confluent.Kafka;

namespace LsvStream.EmbeddedBroker.Groups;

/// <summary>A way to share partitions that a member offers, with its subscription, which only members read.</summary>
internal sealed record Assignor(string Name, byte[] Subscription);

/// <param name="Session">How long the member may be silent.</param>
/// <param name="Patience">How long a rebalance waits for it to join again.</param>
/// <param name="Assignors">Best first.</param>
internal sealed record JoinTerms(TimeSpan Session, TimeSpan Patience, List<Assignor> Assignors);

/// <summary>The answer to a member that asked to join. Only the leader is told the subscriptions.</summary>
internal sealed record Joined(ErrorCode Error, string MemberId, int Generation = -1)
{
    public string Assignor { get; init; } = "";

    public string Leader { get; init; } = "";

    public Dictionary<string, byte[]> Subscriptions { get; init; } = [];
}

/// <summary>A member of a <see cref="ClassicGroup"/>.</summary>
internal sealed class ClassicMember(string id, JoinTerms terms)
{
    private long heardAt = Stopwatch.GetTimestamp();

    public string Id => id;

    public JoinTerms Terms { get; set; } = terms;

    /// <summary>The answer to its last request to join; null while it waits for the others.</summary>
    public Joined? Joined { get; set; }

    /// <summary>How many of its requests are being held. A member that waits for the broker is not silent.</summary>
    public int HeldRequests { get; set; }

    public bool IsSilent => HeldRequests == 0 && Stopwatch.GetElapsedTime(heardAt) > Terms.Session;

    public void Hear() => heardAt = Stopwatch.GetTimestamp();

    public byte[]? SubscriptionFor(string assignor) =>
        Terms.Assignors.Find(offered => offered.Name == assignor)?.Subscription;
}

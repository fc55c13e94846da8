using System.Diagnostics;
using Confluent.Kafka;
using LsvStream.EmbeddedBroker.Storage;

namespace LsvStream.EmbeddedBroker.Groups;

/// <summary>One partition of one topic.</summary>
internal readonly record struct Share(Guid TopicId, int Partition);

/// <summary>A member's heartbeat. Its topics, and what it owns, are null when they have not changed.</summary>
internal sealed record ConsumerBeat(string MemberId, int Epoch, List<string>? Topics, HashSet<Share>? Owned);

/// <summary>The answer to a heartbeat. The assignment is null when it has not changed.</summary>
internal sealed record ConsumerReply(ErrorCode Error, int Epoch = 0, HashSet<Share>? Assignment = null);

/// <summary>
/// A group under <c>group.protocol=consumer</c>: the broker shares out the partitions, and gives one to its new owner
/// only when the old one has let it go.
/// </summary>
internal sealed class ConsumerGroup(TopicStore topics, TimeSpan session)
{
    // Kafka's FENCED_MEMBER_EPOCH and STALE_MEMBER_EPOCH.
    private const ErrorCode FencedEpoch = (ErrorCode)110;
    private const ErrorCode StaleEpoch = (ErrorCode)113;

    // A member joins with this epoch, and leaves with a negative one.
    private const int Joining = 0;

    private readonly List<Member> members = [];
    private readonly Dictionary<Share, Member> target = [];
    private int lastEpoch;

    public ConsumerReply Beat(ConsumerBeat beat)
    {
        lock (members)
        {
            DropSilent();
            if (beat.Epoch <= Joining)
                members.RemoveAll(known => known.Id == beat.MemberId);
            if (beat.Epoch < Joining)
                return new(ErrorCode.NoError, beat.Epoch);
            if (beat.Epoch == Joining)
                members.Add(new(beat.MemberId) { Epoch = ++lastEpoch });
            if (members.Find(known => known.Id == beat.MemberId) is not { } member)
                return new(ErrorCode.UnknownMemberId);
            if (beat.Epoch != Joining && beat.Epoch != member.Epoch)
                return new(FencedEpoch);

            member.HeardAt = Stopwatch.GetTimestamp();
            member.Topics = beat.Topics ?? member.Topics;
            if (beat.Owned is { } owned)
                member.Releasing.IntersectWith(owned);
            ShareOut();
            var hasChanged = Reconcile(member);
            // A member that sends all its fields has missed an answer, or has just joined.
            var tells = hasChanged || beat.Topics is not null;
            return new(ErrorCode.NoError, member.Epoch, tells ? member.Assigned : null);
        }
    }

    /// <summary>Null while the group has no members under this protocol.</summary>
    public ErrorCode? CheckCommit(string memberId, int epoch)
    {
        lock (members)
        {
            DropSilent();
            if (members.Count == 0)
                return null;
            if (members.Find(known => known.Id == memberId) is not { } member)
                return ErrorCode.UnknownMemberId;
            return epoch == member.Epoch ? ErrorCode.NoError : StaleEpoch;
        }
    }

    private void DropSilent() => members.RemoveAll(member => Stopwatch.GetElapsedTime(member.HeardAt) > session);

    /// <summary>Evens out each topic among its subscribers, and moves as little as that takes.</summary>
    private void ShareOut()
    {
        var before = new Dictionary<Share, Member>(target);
        target.Clear();
        foreach (var topic in members.SelectMany(member => member.Topics).Distinct().Select(topics.Find))
        {
            if (topic is null)
                continue;
            var counts = members.Where(member => member.Topics.Contains(topic.Name)).ToDictionary(m => m, _ => 0);
            var most = (topic.Partitions.Length + counts.Count - 1) / counts.Count;
            var shares = Enumerable.Range(0, topic.Partitions.Length).Select(index => new Share(topic.Id, index));
            foreach (var share in shares)
            {
                if (before.TryGetValue(share, out var owner) && counts.GetValueOrDefault(owner, most) < most)
                    Give(share, owner);
            }
            foreach (var share in shares.Where(share => !target.ContainsKey(share)))
                Give(share, counts.MinBy(count => count.Value).Key);

            void Give(Share share, Member member)
            {
                target[share] = member;
                counts[member]++;
            }
        }
    }

    /// <summary>Moves a member's assignment towards its target, and says whether it changed.</summary>
    private bool Reconcile(Member member)
    {
        var others = members.Where(other => other != member).ToList();
        HashSet<Share> assigned =
        [
            .. from aim in target
               where aim.Value == member && !others.Exists(other => other.Holds(aim.Key))
               select aim.Key,
        ];
        if (assigned.SetEquals(member.Assigned))
            return false;
        member.Releasing.UnionWith(member.Assigned);
        member.Releasing.ExceptWith(assigned);
        member.Assigned = assigned;
        return true;
    }

    private sealed class Member(string id)
    {
        public string Id => id;

        public required int Epoch { get; init; }

        public long HeardAt { get; set; }

        public List<string> Topics { get; set; } = [];

        public HashSet<Share> Assigned { get; set; } = [];

        /// <summary>What it has been told to give up, and has not yet said that it has.</summary>
        public HashSet<Share> Releasing { get; } = [];

        public bool Holds(Share share) => Assigned.Contains(share) || Releasing.Contains(share);
    }
}

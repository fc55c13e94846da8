using System.Diagnostics;
using Confluent.Kafka;

namespace LsvStream.EmbeddedBroker.Groups;

/// <summary>
/// A group under Kafka's classic protocol: at each change every member joins again, and the oldest shares out the
/// partitions. Time-outs are looked at whenever a member calls or waits, so no timer is needed.
/// </summary>
internal sealed class ClassicGroup
{
    // How often a waiting member looks whether another has timed out.
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(50);

    private readonly List<ClassicMember> members = [];
    private Dictionary<string, byte[]>? assignments;
    private long? rebalancingSince;
    private int generation;

    /// <summary>Waits until every member has joined or timed out.</summary>
    public Joined Join(string memberId, JoinTerms terms, CancellationToken stopping)
    {
        lock (members)
        {
            var member = Hear(memberId);
            if (member is null && memberId.Length > 0)
                return new(ErrorCode.UnknownMemberId, "");
            var others = members.FindAll(other => other != member);
            if (!terms.Assignors.Exists(assignor => IsOfferedBy(others, assignor)))
                return new(ErrorCode.InconsistentGroupProtocol, memberId);
            if (member is null)
            {
                member = new($"member-{Guid.NewGuid()}", terms);
                members.Add(member);
            }
            member.Terms = terms;
            member.Joined = null;
            StartRebalance();
            Hold(member, () => member.Joined is not null, stopping);
            return member.Joined ?? new(ErrorCode.UnknownMemberId, "");
        }
    }

    /// <summary>Takes the leader's assignments, and waits for them if the member is another.</summary>
    public ErrorCode Sync(
        string memberId, int ofGeneration, List<KeyValuePair<string, byte[]>> given, out byte[] assignment,
        CancellationToken stopping)
    {
        lock (members)
        {
            var member = Hear(memberId);
            if (Standing(member, ofGeneration) == ErrorCode.NoError)
            {
                if (member == members[0])
                    assignments ??= given.DistinctBy(each => each.Key).ToDictionary();
                Monitor.PulseAll(members);
                bool IsOvertaken() => Standing(member, ofGeneration) != ErrorCode.NoError;
                Hold(member!, () => assignments is not null || IsOvertaken(), stopping);
            }
            var error = Standing(Hear(memberId), ofGeneration);
            assignment = (error == ErrorCode.NoError ? assignments?.GetValueOrDefault(memberId) : null) ?? [];
            return error;
        }
    }

    public ErrorCode Heartbeat(string memberId, int ofGeneration)
    {
        lock (members)
            return Standing(Hear(memberId), ofGeneration);
    }

    public void Leave(string memberId)
    {
        lock (members)
            Remove(member => member.Id == memberId);
    }

    /// <summary>
    /// A member may store offsets while the others join, but not between that and the new assignment.
    /// </summary>
    public ErrorCode CheckCommit(string memberId, int ofGeneration)
    {
        lock (members)
        {
            var member = Hear(memberId);
            if (members.Count == 0 && ofGeneration < 0)
                return ErrorCode.NoError;
            return Standing(member, ofGeneration) switch
            {
                ErrorCode.RebalanceInProgress => ErrorCode.NoError,
                ErrorCode.NoError when assignments is null => ErrorCode.RebalanceInProgress,
                var standing => standing,
            };
        }
    }

    private static bool IsOfferedBy(List<ClassicMember> all, Assignor assignor) =>
        all.TrueForAll(member => member.SubscriptionFor(assignor.Name) is not null);

    private ErrorCode Standing(ClassicMember? member, int ofGeneration)
    {
        if (member is null)
            return ErrorCode.UnknownMemberId;
        if (ofGeneration != generation)
            return ErrorCode.IllegalGeneration;
        return rebalancingSince is null ? ErrorCode.NoError : ErrorCode.RebalanceInProgress;
    }

    private ClassicMember? Hear(string memberId)
    {
        Advance();
        var member = members.Find(known => known.Id == memberId);
        member?.Hear();
        return member;
    }

    /// <summary>Holds a member's request until the condition is met, or the member is out.</summary>
    private void Hold(ClassicMember member, Func<bool> isMet, CancellationToken stopping)
    {
        member.HeldRequests++;
        Advance();
        while (!isMet() && members.Contains(member) && !stopping.IsCancellationRequested)
        {
            Monitor.Wait(members, Tick);
            Advance();
        }
        member.HeldRequests--;
        member.Hear();
    }

    private void Advance()
    {
        Remove(member => member.IsSilent);
        if (rebalancingSince is not { } since)
            return;
        var waited = Stopwatch.GetElapsedTime(since);
        Remove(member => member.Joined is not null && waited > member.Terms.Patience);
        if (members.TrueForAll(member => member.Joined is null))
            StartGeneration();
    }

    private void Remove(Predicate<ClassicMember> isOut)
    {
        if (members.RemoveAll(isOut) > 0)
            StartRebalance();
    }

    private void StartRebalance()
    {
        rebalancingSince ??= Stopwatch.GetTimestamp();
        Monitor.PulseAll(members);
    }

    private void StartGeneration()
    {
        generation++;
        rebalancingSince = null;
        assignments = null;
        if (members is not [var leader, ..])
            return;
        var assignor = leader.Terms.Assignors.First(offered => IsOfferedBy(members, offered)).Name;
        var subscriptions = members.ToDictionary(member => member.Id, member => member.SubscriptionFor(assignor)!);
        foreach (var member in members)
        {
            member.Joined = new(ErrorCode.NoError, member.Id, generation)
            {
                Assignor = assignor,
                Leader = leader.Id,
                Subscriptions = member == leader ? subscriptions : [],
            };
        }
        Monitor.PulseAll(members);
    }
}

using Confluent.Kafka;
using LsvStream.EmbeddedBroker.Groups;
using LsvStream.EmbeddedBroker.Protocol;

namespace LsvStream.EmbeddedBroker.Apis;

/// <summary>The requests by which consumers join a group, stay in it and leave it.</summary>
internal sealed class GroupApi(Cluster cluster, GroupCoordinator groups)
{
    // Under group.protocol=consumer. Kafka's is 5 s, and each step of a rebalance waits for one.
    private const int HeartbeatMilliseconds = 200;

    /// <summary>Every broker can serve every group, so the one that was asked names itself.</summary>
    public void FindCoordinator(Exchange exchange)
    {
        var response = exchange.Response;
        var node = cluster.Node(exchange.Broker);
        exchange.ThrottleFrom(1);
        response.Error(ErrorCode.NoError);
        if (exchange.Version >= 1)
            response.Text(null);
        response.Int32(node.Id);
        response.Text(BrokerNode.Host);
        response.Int32(node.Port);
    }

    public void Join(Exchange exchange)
    {
        var (_, version, request, response, stopping) = exchange;
        var group = groups.Classic(request.Text());
        var session = TimeSpan.FromMilliseconds(request.Int32());
        var patience = version >= 1 ? TimeSpan.FromMilliseconds(request.Int32()) : session;
        var memberId = request.Text();
        // The id of a static member, and the kind of group.
        exchange.SkipTextFrom(5);
        request.Text();
        var assignors = request.Structs(() => new Assignor(request.Text(), request.Bytes().ToArray()));
        var joined = group.Join(memberId, new(session, patience, assignors), stopping);

        exchange.ThrottleFrom(2);
        response.Error(joined.Error);
        response.Int32(joined.Generation);
        response.Text(joined.Assignor);
        response.Text(joined.Leader);
        response.Text(joined.MemberId);
        response.Structs(joined.Subscriptions, member =>
        {
            response.Text(member.Key);
            if (version >= 5)
                response.Text(null);
            response.Bytes(member.Value);
        });
    }

    public void Sync(Exchange exchange)
    {
        var (_, _, request, response, stopping) = exchange;
        var group = groups.Classic(request.Text());
        var generation = request.Int32();
        var memberId = request.Text();
        exchange.SkipTextFrom(3);
        var assignments = request.Structs(() => KeyValuePair.Create(request.Text(), request.Bytes().ToArray()));
        var error = group.Sync(memberId, generation, assignments, out var assignment, stopping);
        exchange.ThrottleFrom(1);
        response.Error(error);
        response.Bytes(assignment);
    }

    public void Heartbeat(Exchange exchange)
    {
        var group = groups.Classic(exchange.Request.Text());
        var generation = exchange.Request.Int32();
        var memberId = exchange.Request.Text();
        exchange.ThrottleFrom(1);
        exchange.Response.Error(cluster.Faults.Take(ApiKey.Heartbeat) ?? group.Heartbeat(memberId, generation));
    }

    public void Leave(Exchange exchange)
    {
        groups.Classic(exchange.Request.Text()).Leave(exchange.Request.Text());
        exchange.ThrottleFrom(1);
        exchange.Response.Error(ErrorCode.NoError);
    }

    /// <summary>The one request of <c>group.protocol=consumer</c>.</summary>
    public void ConsumerHeartbeat(Exchange exchange)
    {
        var (_, _, request, response, _) = exchange;
        var group = groups.Consumer(request.Text());
        var beat = ReadBeat(exchange);
        var reply = cluster.Faults.Take(ApiKey.ConsumerGroupHeartbeat) is { } failure ? new(failure) : group.Beat(beat);

        response.NoThrottle();
        response.Error(reply.Error);
        response.Text(null);
        response.Text(beat.MemberId);
        response.Int32(reply.Epoch);
        response.Int32(HeartbeatMilliseconds);
        // Whether an assignment follows.
        response.Int8(reply.Assignment is null ? -1 : 1);
        if (reply.Assignment is null)
            return;
        response.Structs([.. reply.Assignment.GroupBy(share => share.TopicId, share => share.Partition)], topic =>
        {
            response.Uuid(topic.Key);
            response.Int32s([.. topic.Order()]);
        });
        response.EndStruct();
    }

    private static ConsumerBeat ReadBeat(Exchange exchange)
    {
        var request = exchange.Request;
        var memberId = request.Text();
        var epoch = request.Int32();
        // The id of a static member, the rack, and the time allowed for a rebalance.
        request.NullableText();
        request.NullableText();
        request.Skip(sizeof(int));
        var topics = request.Values(request.Text);
        // A pattern of topics, and the name of an assignor.
        exchange.SkipTextFrom(1);
        request.NullableText();
        var owned = request.NullableStructs(() =>
        {
            var topicId = request.Uuid();
            return request.Values(() => new Share(topicId, request.Int32())) ?? [];
        });
        return new(
            memberId.Length > 0 ? memberId : $"{Guid.NewGuid()}",
            epoch,
            topics,
            owned?.SelectMany(shares => shares).ToHashSet());
    }
}

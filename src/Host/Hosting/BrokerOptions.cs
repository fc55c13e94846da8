using System.CommandLine;
using Confluent.Kafka;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using LsvStream.Messaging.Administration;
using LsvStream.Messaging.Client;
using Microsoft.Extensions.Logging.Abstractions;

namespace LsvStream.Host.Hosting;

/// <summary>The flags of a command that does one thing on a broker, and gives up if there is none.</summary>
internal sealed class BrokerOptions
{
    private readonly Option<string> bootstrap = ServiceOptions.Bootstrap();
    private readonly Option<TimeSpan?> wait =
        ServiceOptions.Time("--wait", "How long to wait for the broker. Default: 5s.");

    public BrokerOptions(Command command)
    {
        command.Add(bootstrap);
        command.Add(wait);
    }

    /// <summary>Connects, does the work and disconnects. A broker that fails on the way is the user's to fix.</summary>
    public async Task<T> UseAsync<T>(
        ParseResult parse, KafkaSettings settings, Func<KafkaCluster, Task<T>> work, CancellationToken cancel)
    {
        using var cluster = new KafkaCluster(
            parse.GetBootstrap(bootstrap), settings, NullLogger<KafkaCluster>.Instance, keepsOrder: true);
        try
        {
            await new TopicAdmin(cluster).ReachAsync(parse.GetValue(wait)).WaitAsync(cancel);
            return await work(cluster).WaitAsync(cancel);
        }
        catch (KafkaException error)
        {
            throw new FailureException(Failure.BadInput($"Kafka at {cluster.Bootstrap} failed: {error.Message}"));
        }
    }
}

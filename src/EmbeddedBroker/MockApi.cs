using System.Diagnostics;
using System.Reflection;
using System.Runtime.InteropServices;
using Confluent.Kafka;

namespace LsvStream.EmbeddedBroker;

/// <summary>The C API of librdkafka's mock cluster (<c>rdkafka_mock.h</c>). Functions that return an int return an error code.</summary>
internal static partial class MockApi
{
    private const string Name = "librdkafka-mock";

    static MockApi() => NativeLibrary.SetDllImportResolver(typeof(MockApi).Assembly, Resolve);

    /// <summary>A mock cluster belongs to a client, which need not connect to anything.</summary>
    public static nint NewIdleClient()
    {
        Span<byte> error = stackalloc byte[256];
        var configuration = NewConfiguration();
        Check(Configure(configuration, "log_level", "3", error, (nuint)error.Length));
        return NewClient(type: 0, configuration, error, (nuint)error.Length);
    }

    [LibraryImport(Name, EntryPoint = "rd_kafka_destroy")]
    public static partial void DestroyClient(nint client);

    [LibraryImport(Name, EntryPoint = "rd_kafka_mock_cluster_new")]
    public static partial nint NewCluster(nint client, int brokers);

    [LibraryImport(Name, EntryPoint = "rd_kafka_mock_cluster_destroy")]
    public static partial void Destroy(nint cluster);

    [LibraryImport(Name, EntryPoint = "rd_kafka_mock_cluster_bootstraps")]
    public static partial nint Bootstraps(nint cluster);

    [LibraryImport(Name, EntryPoint = "rd_kafka_mock_topic_create", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int CreateTopic(nint cluster, string topic, int partitions, int replicas);

    [LibraryImport(Name, EntryPoint = "rd_kafka_mock_broker_set_host_port", StringMarshalling = StringMarshalling.Utf8)]
    public static partial void Advertise(nint cluster, int broker, string host, int port);

    [LibraryImport(Name, EntryPoint = "rd_kafka_mock_set_controller_id")]
    public static partial void SetController(nint cluster, int broker);

    [LibraryImport(Name, EntryPoint = "rd_kafka_mock_set_apiversion")]
    public static partial int SetApiVersions(nint cluster, ApiKey api, short min, short max);

    [LibraryImport(Name, EntryPoint = "rd_kafka_mock_group_initial_rebalance_delay_ms")]
    public static partial void SetInitialRebalanceDelay(nint cluster, int milliseconds);

    [LibraryImport(Name, EntryPoint = "rd_kafka_mock_broker_set_down")]
    public static partial int SetDown(nint cluster, int broker);

    [LibraryImport(Name, EntryPoint = "rd_kafka_mock_broker_set_up")]
    public static partial int SetUp(nint cluster, int broker);

    [LibraryImport(Name, EntryPoint = "rd_kafka_mock_broker_set_rtt")]
    public static partial int SetRoundTrip(nint cluster, int broker, int milliseconds);

    [LibraryImport(Name, EntryPoint = "rd_kafka_mock_partition_set_leader", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetLeader(nint cluster, string topic, int partition, int broker);

    [LibraryImport(Name, EntryPoint = "rd_kafka_mock_push_request_errors_array")]
    public static partial void PushErrors(nint cluster, ApiKey api, nuint count, ReadOnlySpan<ErrorCode> errors);

    public static void Check(int code)
    {
        if (code != 0)
            throw new KafkaException((ErrorCode)code);
    }

    [LibraryImport(Name, EntryPoint = "rd_kafka_conf_new")]
    private static partial nint NewConfiguration();

    [LibraryImport(Name, EntryPoint = "rd_kafka_conf_set", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Configure(nint configuration, string name, string value, Span<byte> error, nuint errorSize);

    [LibraryImport(Name, EntryPoint = "rd_kafka_new")]
    private static partial nint NewClient(int type, nint configuration, Span<byte> error, nuint errorSize);

    /// <summary>Confluent.Kafka knows which of the package's builds runs on this platform, so we bind to the one that it loads.</summary>
    private static nint Resolve(string name, Assembly assembly, DllImportSearchPath? paths)
    {
        if (name != Name)
            return 0;
        Library.Load(null);
        using var process = Process.GetCurrentProcess();
        var loaded = process.Modules.Cast<ProcessModule>()
            .FirstOrDefault(module => Path.GetFileNameWithoutExtension(module.FileName).EndsWith("librdkafka", StringComparison.Ordinal));
        return loaded is null
            ? NativeLibrary.Load("librdkafka", typeof(Library).Assembly, paths)
            : NativeLibrary.Load(loaded.FileName);
    }
}

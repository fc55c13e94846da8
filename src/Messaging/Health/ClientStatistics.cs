using System.Collections.Concurrent;
using System.Text.Json;
using LsvStream.Messaging.Client;
using Prometheus;

namespace LsvStream.Messaging.Health;

/// <summary>Turns the statistics that each of librdkafka's clients emits into metrics.</summary>
internal sealed class ClientStatistics
{
    private const double SecondsPerMicrosecond = 1e-6;
    private const double SecondsPerMillisecond = 1e-3;

    private readonly ConcurrentDictionary<Series, Reading> readings = [];
    private readonly KafkaCluster cluster;
    private readonly Counter sent;
    private readonly Counter received;
    private readonly Counter timeouts;
    private readonly Counter disconnects;
    private readonly Counter rebalances;
    private readonly Gauge queued;
    private readonly Gauge roundTrip;
    private readonly Gauge throttle;

    public ClientStatistics(KafkaCluster cluster, IMetricFactory metrics)
    {
        this.cluster = cluster;
        string[] byClient = ["client"];
        sent = metrics.CreateCounter("lsv_kafka_sent_bytes_total", "Bytes sent to the brokers.", byClient);
        received = metrics.CreateCounter("lsv_kafka_received_bytes_total", "Bytes received from them.", byClient);
        timeouts = metrics.CreateCounter("lsv_kafka_timeouts_total", "Requests that got no answer in time.", byClient);
        disconnects = metrics.CreateCounter("lsv_kafka_disconnects_total", "Connections that were lost.", byClient);
        rebalances = metrics.CreateCounter("lsv_kafka_rebalances_total", "Assignments given or taken.", byClient);
        queued = metrics.CreateGauge("lsv_kafka_queued_messages", "Messages that wait for an acknowledgement.");
        roundTrip = metrics.CreateGauge(
            "lsv_kafka_round_trip_seconds", "The 99th percentile of the producer's round trips.", ["broker"]);
        throttle = metrics.CreateGauge(
            "lsv_kafka_throttle_seconds", "The longest recent delay that a broker's quota imposed.", byClient);
    }

    public void Start() => cluster.Clients.StatisticsEmitted += Take;

    private static long Number(JsonElement parent, string name) =>
        parent.TryGetProperty(name, out var value) ? value.GetInt64() : 0;

    private void Take(string client, string json)
    {
        using var document = JsonDocument.Parse(json);
        var root = document.RootElement;
        var instance = root.GetProperty("name").GetString()!;
        var brokers = root.GetProperty("brokers").EnumerateObject().Select(broker => broker.Value).ToList();
        Advance(new(sent, client), new(instance, Number(root, "tx_bytes")));
        Advance(new(received, client), new(instance, Number(root, "rx_bytes")));
        Advance(new(timeouts, client), new(instance, brokers.Sum(broker => Number(broker, "req_timeouts"))));
        Advance(new(disconnects, client), new(instance, brokers.Sum(broker => Number(broker, "disconnects"))));
        var delays = brokers.Select(broker => Number(broker.GetProperty("throttle"), "max"));
        throttle.WithLabels(client).Set(SecondsPerMillisecond * delays.DefaultIfEmpty().Max());
        if (root.TryGetProperty("cgrp", out var group))
            Advance(new(rebalances, client), new(instance, Number(group, "rebalance_cnt")));
        // A consumer's round trips include the time that a fetch waits for records.
        if (!root.GetProperty("type").ValueEquals("producer"))
            return;
        queued.Set(Number(root, "msg_cnt"));
        foreach (var broker in brokers.Where(broker => Number(broker, "nodeid") >= 0))
        {
            var microseconds = Number(broker.GetProperty("rtt"), "p99");
            roundTrip.WithLabels($"{Number(broker, "nodeid")}").Set(SecondsPerMicrosecond * microseconds);
        }
    }

    /// <summary>Each instance of a client counts from zero, and one that is being replaced overlaps the next.</summary>
    private void Advance(Series series, Reading reading)
    {
        var last = readings.GetValueOrDefault(series);
        var counter = series.Counter.WithLabels(series.Client);
        if (last is not null && last.Instance != reading.Instance && reading.Serial < last.Serial)
            return;
        counter.Inc(Math.Max(0, reading.Total - (last?.Instance == reading.Instance ? last.Total : 0)));
        readings[series] = reading;
    }

    private sealed record Series(Counter Counter, string Client);

    private sealed record Reading(string Instance, long Total)
    {
        /// <summary>
        /// librdkafka ends each instance's name with a number that rises, as in <c>lsv#consumer-7</c>.
        /// </summary>
        public int Serial => int.TryParse(Instance.AsSpan(Instance.LastIndexOf('-') + 1), out var serial) ? serial : 0;
    }
}

using Prometheus;

namespace LsvStream.Messaging.Client;

internal static class LagGauge
{
    public static Gauge.Child For(string reader, IMetricFactory metrics) =>
        metrics.CreateGauge("lsv_consumer_lag", "Messages waiting to be read.", ["reader"]).WithLabels(reader);
}

using System.Text.Json;
using Json.Schema;
using k8s.Models;
using LsvStream.Host.Cli;
using LsvStream.Host.Tests.Support;

namespace LsvStream.Host.Tests.Deployment;

public sealed class ChartTests
{
    private const string Everything = "helm/ci/everything-values.yaml";

    private static readonly JsonSchema Schema = JsonSchema.FromFile(Path.Combine(TestFiles.Root, "helm", "values.schema.json"));

    [Theory]
    [InlineData("helm/values.yaml", 8)]
    [InlineData(Everything, 14)]
    public async Task The_manifests_are_valid_and_refer_to_each_other(string values, int count)
    {
        var chart = await RenderedChart.With(values);

        Assert.True(Schema.Evaluate(chart.Values).IsValid);
        Assert.Equal(count, chart.Manifests.Length);
        Assert.All(chart.Manifests, manifest => Assert.Matches(
            "^[a-z][a-z0-9-]{0,62}$", $"{manifest.GetProperty("metadata").GetProperty("name")}"));
        var deployments = chart.All<V1Deployment>();
        int Selected(IDictionary<string, string> selector) =>
            deployments.Count(each => !selector.Except(each.Spec.Template.Metadata.Labels).Any());
        Assert.Equal([1, 1, 1], deployments.Select(each => Selected(each.Spec.Selector.MatchLabels)));
        Assert.Equal([1, 3], chart.All<V1Service>().Select(each => Selected(each.Spec.Selector)));
        Assert.All(chart.All<V1PodDisruptionBudget>(), each => Assert.Equal(1, Selected(each.Spec.Selector.MatchLabels)));
        Assert.Equal(
            deployments.Where(each => each.Spec.Replicas is null).Select(each => each.Name()),
            chart.All<V2HorizontalPodAutoscaler>().Select(each => each.Spec.ScaleTargetRef.Name));
        Assert.All(chart.Pods, pod => Assert.Equal(
            pod.Spec.Volumes.Select(volume => volume.Name),
            pod.Spec.Containers.Single().VolumeMounts.Select(mount => mount.Name)));
    }

    [Theory]
    [InlineData("helm/values.yaml", "lsv")]
    [InlineData(Everything, "fx.lsv")]
    public async Task Lsv_accepts_every_pod_s_arguments_and_settings(string values, string topicPrefix)
    {
        var chart = await RenderedChart.With(values);
        using var folder = new ScratchFolder();

        Assert.Equal(4, chart.Pods.Count());
        foreach (var pod in chart.Pods)
        {
            var container = pod.Spec.Containers.Single();
            var environment = container.Env.ToDictionary(variable => variable.Name, variable => variable.Value);
            Lsv.AssertAccepts([.. container.Args, "--bootstrap", environment["LSV_BOOTSTRAP"]]);
            var (name, json) = chart.All<V1ConfigMap>().Single(map => map.Name() == pod.Spec.Volumes[0].ConfigMap.Name).Data.Single();
            Assert.Equal($"{container.VolumeMounts[0].MountPath}/{name}", environment[SettingsOption.FileVariable]);
            Assert.Equal(topicPrefix, SettingsOption.Load(folder.Write(name, json), environment).Kafka.TopicPrefix);
        }
    }

    [Fact]
    public async Task Pods_are_locked_down_and_only_the_publisher_gets_its_secrets()
    {
        var chart = await RenderedChart.With(Everything);

        Assert.All(chart.Pods, pod => Assert.Equal(
            (true, true, false),
            (pod.Spec.SecurityContext.RunAsNonRoot, pod.Spec.Containers[0].SecurityContext.ReadOnlyRootFilesystem,
                pod.Spec.AutomountServiceAccountToken)));
        Assert.Equal(
            ["publisher LSV_API_KEY lsv-api", "publisher LSV_RABBITMQ_URL lsv-rabbitmq"],
            from container in chart.Pods.Select(pod => pod.Spec.Containers[0])
            from variable in container.Env
            where variable.ValueFrom is not null
            select $"{container.Name} {variable.Name} {variable.ValueFrom.SecretKeyRef.Name}");
        Assert.Equal(
            ["avx512", "general", "general", "general"], chart.Pods.Select(pod => pod.Spec.NodeSelector.Values.Single()));
    }

    [Fact]
    public async Task The_service_monitor_finds_the_metrics_service_by_its_labels_and_port()
    {
        var chart = await RenderedChart.With(Everything);
        var monitor = chart.Manifests.Single(manifest => manifest.GetProperty("kind").ValueEquals("ServiceMonitor")).GetProperty("spec");
        var selector = monitor.GetProperty("selector").GetProperty("matchLabels").Deserialize<Dictionary<string, string>>()!;

        var service = Assert.Single(chart.All<V1Service>(), each => !selector.Except(each.Metadata.Labels).Any());

        Assert.Equal(service.Spec.Ports.Single().Name, monitor.GetProperty("endpoints")[0].GetProperty("port").GetString());
    }

    [Theory]
    [InlineData("replicaCount: 3")]
    [InlineData("logLevel: info")]
    [InlineData("roles: { ingest: { autoscaling: { enabled: false } } }")]
    public async Task The_schema_refuses_values_that_would_be_ignored_or_fail_later(string yaml)
    {
        using var folder = new ScratchFolder();

        Assert.False(Schema.Evaluate((await RenderedChart.With(folder.Write("values.yaml", yaml))).Values).IsValid);
    }

    [Fact]
    public async Task More_replicas_than_partitions_are_refused()
    {
        using var folder = new ScratchFolder();

        var run = await RenderedChart.Render(Everything, folder.Write("values.yaml", "topicsJob: { partitions: 8 }"));

        Assert.Contains("above topicsJob.partitions", run.Error);
    }
}

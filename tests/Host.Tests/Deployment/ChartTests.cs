using System.Text.Json;
using k8s.Models;
using LsvStream.Host.Cli;
using LsvStream.Host.Tests.Support;

namespace LsvStream.Host.Tests.Deployment;

public sealed class ChartTests
{
    private const string Everything = "helm/ci/everything-values.yaml";
    private const string Digest = "sha256:0123456789abcdef0123456789abcdef";

    [Theory]
    [InlineData("helm/values.yaml")]
    [InlineData(Everything)]
    public async Task Helm_s_strict_lint_passes(string values)
    {
        var lint = await Tool.Run("helm", ["lint", "--strict", "helm", "--values", values]);

        Assert.Contains("0 chart(s) failed", lint.Succeeded());
    }

    [Theory]
    [InlineData("helm/values.yaml", 8)]
    [InlineData(Everything, 17)]
    public async Task The_manifests_are_valid_and_refer_to_each_other(string values, int count)
    {
        var chart = await RenderedChart.With(values);

        Assert.Equal(count, chart.Manifests.Length);
        Assert.All(chart.Manifests, manifest => Assert.Matches(
            "^[a-z][a-z0-9-]{0,62}$", $"{manifest.GetProperty("metadata").GetProperty("name")}"));
        var deployments = chart.All<V1Deployment>();
        int Selected(IDictionary<string, string> selector) =>
            deployments.Count(each => !selector.Except(each.Spec.Template.Metadata.Labels).Any());
        Assert.Equal([1, 1, 1], deployments.Select(each => Selected(each.Spec.Selector.MatchLabels)));
        Assert.Equal([1, 3], chart.All<V1Service>().Select(each => Selected(each.Spec.Selector)));
        Assert.All(chart.All<V1PodDisruptionBudget>(), each =>
            Assert.Equal(1, Selected(each.Spec.Selector.MatchLabels)));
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
            var (name, json) = chart.All<V1ConfigMap>()
                .Single(map => map.Name() == pod.Spec.Volumes[0].ConfigMap.Name).Data.Single();
            Assert.Equal($"{container.VolumeMounts[0].MountPath}/{name}", environment[SettingsOption.FileVariable]);
            Assert.Equal(topicPrefix, SettingsOption.Load(folder.Write(name, json), environment).Kafka.TopicPrefix);
        }
    }

    [Fact]
    public async Task The_chart_s_own_commands_and_settings_lead_to_marks()
    {
        var chart = await RenderedChart.With();
        using var folder = new ScratchFolder();
        using var deployed = new Deployed(brokers: 3);
        Container Of(V1PodTemplateSpec pod)
        {
            var container = pod.Spec.Containers.Single();
            var settings = chart.All<V1ConfigMap>().Single(map => map.Name() == pod.Spec.Volumes[0].ConfigMap.Name);
            var variables = container.Env.ToDictionary(variable => variable.Name, variable => variable.Value);
            variables[SettingsOption.FileVariable] = folder.Write(container.Name, settings.Data.Single().Value);
            return new(container.Args, variables);
        }

        await deployed.CompleteAsync(Of(chart.All<V1Job>().Single().Spec.Template));
        chart.All<V1Deployment>().ForEach(role => deployed.Start(Of(role.Spec.Template)));
        await deployed.CompleteAsync(new(
            ["feed", TestFiles.Sample("eurusd-grid.csv"), TestFiles.Sample("eurusd-rates.csv"),
                TestFiles.Sample("eurusd-trades.csv"), "--wait", "60s"],
            new Dictionary<string, string>()));

        await deployed.AwaitMarkAsync();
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
            [
                "publisher LSV_API_KEY lsv-api", "publisher LSV_CONTROL_KEY lsv-controls",
                "publisher LSV_RABBITMQ_URL lsv-rabbitmq",
            ],
            from container in chart.Pods.Select(pod => pod.Spec.Containers[0])
            from variable in container.Env
            where variable.ValueFrom is not null
            select $"{container.Name} {variable.Name} {variable.ValueFrom.SecretKeyRef.Name}");
        Assert.Equal(
            ["avx512", "general", "general", "general"],
            chart.Pods.Select(pod => pod.Spec.NodeSelector.Values.Single()));
    }

    [Fact]
    public async Task The_service_monitor_finds_the_metrics_service_by_its_labels_and_port()
    {
        var chart = await RenderedChart.With(Everything);
        var monitor = chart.Manifests.Single(manifest => manifest.GetProperty("kind").ValueEquals("ServiceMonitor"))
            .GetProperty("spec");
        var selector = monitor.GetProperty("selector").GetProperty("matchLabels")
            .Deserialize<Dictionary<string, string>>()!;

        var service = Assert.Single(chart.All<V1Service>(), each => !selector.Except(each.Metadata.Labels).Any());

        Assert.Equal(
            service.Spec.Ports.Single().Name, monitor.GetProperty("endpoints")[0].GetProperty("port").GetString());
    }

    [Theory]
    [InlineData("image: { tag: 20260101 }", "lsvstream:20260101")]
    [InlineData("image: { tag: 1.2 }", "lsvstream:1.2")]
    [InlineData($"image: {{ digest: '{Digest}' }}", $"lsvstream@{Digest}")]
    [InlineData($"image: {{ tag: rc, digest: '{Digest}' }}", $"lsvstream:rc@{Digest}")]
    public async Task The_image_is_named_as_it_was_given(string yaml, string image)
    {
        using var folder = new ScratchFolder();

        var chart = await RenderedChart.With(folder.Write("values.yaml", yaml));

        Assert.All(chart.Pods, pod => Assert.Equal(image, pod.Spec.Containers[0].Image));
    }

    [Fact]
    public async Task A_platform_s_name_and_labels_reach_every_resource_and_leave_the_selectors_alone()
    {
        var chart = await RenderedChart.With(Everything);

        Assert.All(chart.Manifests.Select(manifest => manifest.GetProperty("metadata")), metadata =>
        {
            var labels = metadata.GetProperty("labels");
            Assert.StartsWith("fx-vol-", metadata.GetProperty("name").GetString(), StringComparison.Ordinal);
            Assert.Equal("20260101", labels.GetProperty("example.com/cost-centre").GetString());
            Assert.Equal("lsvstream", labels.GetProperty("app.kubernetes.io/name").GetString());
        });
        Assert.Equal(
            ["calibration", "pricing", "pricing", "pricing"],
            chart.Pods.Select(pod => pod.Metadata.Labels["example.com/tier"]));
    }

    [Fact]
    public async Task A_network_policy_opens_only_the_publisher_to_the_API_s_callers_and_nothing_by_default()
    {
        using var folder = new ScratchFolder();

        var open = (await RenderedChart.With(Everything)).All<V1NetworkPolicy>();
        var closed = await RenderedChart.With(folder.Write("values.yaml", "networkPolicy: { enabled: true }"));

        Assert.Equal([1, 1, 2], open.Select(policy => policy.Spec.Ingress.Single().FromProperty.Count));
        Assert.All(open, policy => Assert.Equal(["Ingress", "Egress"], policy.Spec.PolicyTypes));
        Assert.Equal([null, null, null], closed.All<V1NetworkPolicy>().Select(policy => policy.Spec.Ingress));
    }

    [Theory]
    [InlineData("replicaCount: 3")]
    [InlineData("logLevel: info")]
    [InlineData("roles: { ingest: { autoscaling: { enabled: false } } }")]
    public async Task The_schema_refuses_values_that_would_be_ignored_or_fail_later(string yaml)
    {
        using var folder = new ScratchFolder();

        var run = await RenderedChart.Render(folder.Write("values.yaml", yaml));

        Assert.Contains("don't meet the specifications of the schema", run.Error);
    }

    [Fact]
    public async Task More_replicas_than_partitions_are_refused()
    {
        using var folder = new ScratchFolder();

        var run = await RenderedChart.Render(Everything, folder.Write("values.yaml", "topicsJob: { partitions: 8 }"));

        Assert.Contains("above topicsJob.partitions", run.Error);
    }
}

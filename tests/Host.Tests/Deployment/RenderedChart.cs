using System.Text.Json;
using System.Text.Json.Serialization;
using k8s.Models;
using LsvStream.Host.Tests.Support;

namespace LsvStream.Host.Tests.Deployment;

/// <summary>
/// The chart as <c>render-chart.go</c> renders it. That stands in for Helm, and is not <c>helm lint</c>.
/// </summary>
internal sealed record RenderedChart(JsonElement Values, JsonElement[] Manifests, string Notes)
{
    private const string DebianGoPath = "/usr/share/gocode";

    private static readonly JsonSerializerOptions Strict =
        new() { UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow };

    public IEnumerable<V1PodTemplateSpec> Pods =>
        All<V1Deployment>().Select(each => each.Spec.Template).Concat(All<V1Job>().Select(each => each.Spec.Template));

    public static async Task<RenderedChart> With(params string[] valuesFiles) =>
        JsonSerializer.Deserialize<RenderedChart>((await Render(valuesFiles)).Succeeded(), JsonSerializerOptions.Web)!;

    public static Task<Outcome> Render(params string[] valuesFiles)
    {
        Assert.SkipUnless(
            Directory.Exists($"{DebianGoPath}/src/github.com/Masterminds/sprig")
            && Directory.Exists($"{DebianGoPath}/src/sigs.k8s.io/yaml"),
            "Debian's Go libraries sprig and yaml are not installed; .ci/install provides them.");
        return Tool.Run(
            "go",
            ["run", "tests/Host.Tests/Deployment/render-chart.go", "helm", .. valuesFiles],
            ("GO111MODULE", "off"), ("GOPATH", DebianGoPath), ("CGO_ENABLED", "0"),
            ("GOCACHE", Path.Combine(TestFiles.Root, "artifacts", "go-cache")));
    }

    /// <summary>
    /// The manifests of one kind, as the Kubernetes API's own type. A field that it lacks is an error.
    /// </summary>
    public List<T> All<T>()
    {
        var entity = (KubernetesEntityAttribute)Attribute.GetCustomAttribute(
            typeof(T), typeof(KubernetesEntityAttribute))!;
        var manifests = Manifests.Where(manifest => manifest.GetProperty("kind").ValueEquals(entity.Kind)).ToList();
        var version = $"{entity.Group}/{entity.ApiVersion}".TrimStart('/');
        Assert.All(manifests, manifest => Assert.Equal(version, manifest.GetProperty("apiVersion").GetString()));
        return [.. manifests.Select(manifest => manifest.Deserialize<T>(Strict)!)];
    }
}

using System.Text.Json;
using System.Text.Json.Serialization;
using k8s.Models;
using LsvStream.Host.Tests.Support;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using YamlDotNet.Serialization;

namespace LsvStream.Host.Tests.Deployment;

/// <summary>The manifests that Helm renders from the chart.</summary>
internal sealed record RenderedChart(JsonElement[] Manifests)
{
    private static readonly IDeserializer Yaml = new DeserializerBuilder()
        .WithAttemptingUnquotedStringTypeDeserialization()
        .WithDuplicateKeyChecking()
        .Build();

    private static readonly JsonSerializerOptions Strict =
        new() { UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow };

    public IEnumerable<V1PodTemplateSpec> Pods =>
        All<V1Deployment>().Select(each => each.Spec.Template).Concat(All<V1Job>().Select(each => each.Spec.Template));

    public static async Task<RenderedChart> With(params string[] valuesFiles) =>
        new([.. Documents((await Render(valuesFiles)).Succeeded())]);

    /// <summary>Helm checks the values against the chart's schema first.</summary>
    public static Task<Outcome> Render(params string[] valuesFiles) => Tool.Run(
        "helm",
        ["template", "desk", "helm", "--namespace", "quant", .. valuesFiles.Select(file => $"--values={file}")]);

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

    private static IEnumerable<JsonElement> Documents(string yaml)
    {
        var parser = new Parser(new StringReader(yaml));
        parser.Consume<StreamStart>();
        while (parser.Accept<DocumentStart>(out _))
            yield return JsonSerializer.SerializeToElement(Yaml.Deserialize(parser));
    }
}

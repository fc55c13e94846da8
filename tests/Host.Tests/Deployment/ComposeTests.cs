using System.Text.Json;
using LsvStream.Host.Cli;
using LsvStream.Host.Tests.Support;
using YamlDotNet.Core;
using YamlDotNet.Serialization;
using YamlDotNet.Serialization.NamingConventions;

namespace LsvStream.Host.Tests.Deployment;

public sealed class ComposeTests
{
    private static readonly IDeserializer Yaml = new DeserializerBuilder()
        .IgnoreUnmatchedProperties()
        .WithNamingConvention(UnderscoredNamingConvention.Instance)
        .Build();

    [Fact]
    public async Task The_file_is_valid_and_lsv_accepts_what_each_service_gives_it()
    {
        string[] config = ["--profile", "rabbitmq", "config"];
        var run = Tool.Find("docker-compose") is null && Tool.Find("docker") is not null
            ? await Tool.Run("docker", ["compose", .. config])
            : await Tool.Run("docker-compose", config);
        Assert.SkipWhen(
            run.Error.Contains("docker --help"), "Docker has no compose plugin; .ci/install provides docker-compose.");

        var services = Yaml.Deserialize<ComposeFile>(run.Succeeded()).Services;

        var ours = services.Where(service => service.Value.Image.StartsWith("lsvstream:", StringComparison.Ordinal))
            .ToList();
        Assert.Equal(
            ["calibrator", "feed", "ingest", "publisher", "topics"], ours.Select(service => service.Key).Order());
        foreach (var (_, service) in ours)
        {
            Lsv.AssertAccepts([.. service.Command, "--bootstrap", service.Environment["LSV_BOOTSTRAP"]]);
            Assert.Contains($"://{service.Environment["LSV_BOOTSTRAP"]}",
                services["kafka"].Environment["KAFKA_ADVERTISED_LISTENERS"]);
        }
        Assert.True(SettingsOption.Load(null, services["publisher"].Environment).Http.AllowAnonymous);
    }

    [Fact]
    public async Task The_file_s_own_commands_lead_to_marks()
    {
        var text = File.ReadAllText(Path.Combine(TestFiles.Root, "docker-compose.yml"));
        var services = Yaml.Deserialize<ComposeFile>(new MergingParser(new Parser(new StringReader(text)))).Services;
        Container Of(string name) => new(services[name].Command, services[name].Environment);
        using var deployed = new Deployed(brokers: 1);

        await deployed.CompleteAsync(Of("topics"));
        foreach (var name in new[] { "ingest", "calibrator", "publisher", "feed" })
            deployed.Start(Of(name));

        Assert.Equal("false", services["kafka"].Environment["KAFKA_AUTO_CREATE_TOPICS_ENABLE"]);
        await deployed.AwaitMarkAsync();
    }

    [Fact]
    public void Every_port_is_published_on_loopback_only() => Assert.All(
        File.ReadLines(Path.Combine(TestFiles.Root, "docker-compose.yml")).Where(line => line.Contains("ports:")),
        line => Assert.Matches(@"ports: \[(""127\.0\.0\.1:[0-9:]+""(, )?)+\]$", line));

    [Fact]
    public void The_image_runs_as_an_ordinary_user_with_arguments_that_lsv_accepts()
    {
        var lines = File.ReadAllLines(Path.Combine(TestFiles.Root, "Dockerfile"));

        Assert.Matches("^USER [1-9]", lines.Last(line => line.StartsWith("USER ", StringComparison.Ordinal)));
        var command = lines.Single(line => line.StartsWith("CMD ", StringComparison.Ordinal))["CMD ".Length..];
        Lsv.AssertAccepts([.. JsonSerializer.Deserialize<string[]>(command)!, "--bootstrap", "kafka:9092"]);
    }

    private sealed class ComposeFile
    {
        public Dictionary<string, Service> Services { get; set; } = [];
    }

    private sealed class Service
    {
        public string Image { get; set; } = "";

        public string[] Command { get; set; } = [];

        public Dictionary<string, string> Environment { get; set; } = [];
    }
}

using System.Collections.Immutable;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using LsvStream.Messaging.Client;

namespace LsvStream.Messaging.Tests.Client;

public sealed class ClientPropertiesTests : IDisposable
{
    private readonly string file = Path.GetTempFileName();

    [Fact]
    public void The_environment_beats_the_file_which_beats_the_settings()
    {
        File.WriteAllLines(file, ["# credentials", "", "sasl.username = from-file", "sasl.password=a=b"]);
        var settings = new KafkaSettings
        {
            ClientFile = file,
            Client = Map(("sasl.username", "from-settings"), ("security.protocol", "sasl_ssl")),
            Producer = Map(("linger.ms", "3")),
        };
        var environment = new Dictionary<string, string>
        {
            ["LSV_KAFKA_CLIENT_SASL_USERNAME"] = "from-environment",
            ["OTHER"] = "x"
        };

        var properties = new ClientProperties("k:1", settings, environment);

        var producer = properties.ForProducer();
        Assert.Equal(
            ["from-environment", "a=b", "sasl_ssl", "3"],
            [producer["sasl.username"], producer["sasl.password"], producer["security.protocol"],
                producer["linger.ms"]]);
        Assert.DoesNotContain("linger.ms", properties.ForConsumer("g", false).Keys);
    }

    [Fact]
    public void No_setting_can_commit_an_offset_early_and_the_session_outlasts_a_dead_coordinator()
    {
        var properties = new ClientProperties("k:1", new() { Consumer = Map(("enable.auto.commit", "true")) }, Map());

        Assert.Equal("false", properties.ForConsumer("g", isEmbedded: false)["enable.auto.commit"]);
        Assert.InRange(properties.SessionTimeout(isEmbedded: false).TotalSeconds, 13, 20);
    }

    [Fact]
    public void A_bad_line_is_named_by_its_number_and_never_by_its_text()
    {
        File.WriteAllLines(file, ["a=b", "open-sesame"]);

        var error = Assert.Throws<FailureException>(
            () => new ClientProperties("k:1", new() { ClientFile = file }, Map()));

        Assert.Contains("line 2", error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("sesame", error.Message, StringComparison.Ordinal);
    }

    public void Dispose() => File.Delete(file);

    private static ImmutableDictionary<string, string> Map(params (string Name, string Value)[] entries) =>
        entries.ToImmutableDictionary(entry => entry.Name, entry => entry.Value);
}

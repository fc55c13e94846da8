using System.Buffers.Text;
using System.Text;
using LsvStream.Domain.Settings;
using LsvStream.Messaging.Client;
using Microsoft.Extensions.Logging.Abstractions;

namespace LsvStream.EndToEnd.Tests.Platform;

public sealed class OAuthTests : IDisposable
{
    private readonly TokenBroker broker = new();
    private readonly string file = Path.GetTempFileName();

    [Fact]
    public async Task A_token_file_is_shown_to_the_broker_and_read_again_before_the_token_expires()
    {
        var first = Token(TimeSpan.FromSeconds(4));
        await File.WriteAllTextAsync(file, $"{first}\n", TestContext.Current.CancellationToken);
        using var cluster = Connect("""{"security.protocol": "SASL_PLAINTEXT"}""", file);
        await ShownAsync(first);

        var second = Token(TimeSpan.FromHours(1));
        await File.WriteAllTextAsync(file, second, TestContext.Current.CancellationToken);

        await ShownAsync(second);
    }

    [Fact]
    public async Task A_missing_token_file_is_named()
    {
        using var cluster = Connect("""{"security.protocol": "SASL_PLAINTEXT"}""", $"{file}.absent");

        await Eventually.TrueAsync(
            () => cluster.LastError?.Contains("kafka.oauthTokenFile", StringComparison.Ordinal) == true, "the cause");
    }

    [Fact]
    public async Task Client_credentials_are_exchanged_for_a_token_that_is_shown_to_the_broker()
    {
        var token = Token(TimeSpan.FromHours(1));
        await using var provider = await StubServer.StartAsync($$"""{"access_token":"{{token}}"}""");

        using var cluster = Connect($$"""
            {
              "security.protocol": "SASL_PLAINTEXT", "sasl.mechanism": "OAUTHBEARER", "sasl.oauthbearer.method": "oidc",
              "sasl.oauthbearer.token.endpoint.url": "{{provider.Url}}", "sasl.oauthbearer.client.id": "lsv",
              "sasl.oauthbearer.client.secret": "invented"
            }
            """);

        await ShownAsync(token);
        Assert.StartsWith($"Basic {Convert.ToBase64String("lsv:invented"u8)}", provider.Requests.First());
    }

    [Fact]
    public void Client_properties_may_be_numbers_and_booleans_as_Helm_writes_them()
    {
        var kafka = SettingsWith("""{"a": 1e+06, "b": 5, "c": true, "d": 0.5, "e": 10.0}""");

        var values = kafka.Client.OrderBy(property => property.Key).Select(property => property.Value);
        Assert.Equal(["1000000", "5", "true", "0.5", "10"], values);
    }

    public void Dispose()
    {
        broker.Dispose();
        File.Delete(file);
    }

    private static KafkaSettings SettingsWith(string client) =>
        SettingsJson.Parse(Encoding.UTF8.GetBytes($$"""{"kafka": {"client": {{client}} } }""")).Value.Kafka;

    private static string Token(TimeSpan life)
    {
        var claims = $$"""{"sub":"lsv","exp":{{(DateTimeOffset.UtcNow + life).ToUnixTimeSeconds()}}}""";
        string[] parts = ["""{"alg":"none"}""", claims, "unsigned"];
        return string.Join('.', parts.Select(part => Base64Url.EncodeToString(Encoding.UTF8.GetBytes(part))));
    }

    private KafkaCluster Connect(string client, string? tokenFile = null) =>
        new(broker.Bootstrap, SettingsWith(client) with { OauthTokenFile = tokenFile },
            NullLogger<KafkaCluster>.Instance);

    private Task ShownAsync(string token) => Eventually.TrueAsync(
        () => broker.Shown.Any(text => text.Contains($"auth=Bearer {token}", StringComparison.Ordinal)), "the token");
}

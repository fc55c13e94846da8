using System.Buffers.Text;
using System.Text.Json;
using Confluent.Kafka;
using LsvStream.Domain.Primitives;

namespace LsvStream.Messaging.Client;

/// <summary>An OAuth bearer token that something else keeps fresh in a file, as Kubernetes does.</summary>
internal sealed class TokenFile(string path, TimeProvider clock)
{
    private const int MaxBytes = 64 * 1024;

    // The client asks again at 80% of the life that it is told, so a rotated file is read within this time.
    private static readonly TimeSpan LongestLife = TimeSpan.FromMinutes(5);

    /// <summary>Answers the client's request for a token. After a failure it asks again in ten seconds.</summary>
    public void GiveTo(IClient client)
    {
        try
        {
            var token = Read();
            client.OAuthBearerSetToken(token, ExpiryOf(token).ToUnixTimeMilliseconds(), principalName: "lsv");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or KafkaException)
        {
            client.OAuthBearerSetTokenFailure(
                $"Cannot use kafka.oauthTokenFile {UserText.Quote(path, 200)}: {error.Message}");
        }
    }

    /// <summary>The expiry claim of a JSON Web Token; null for any other kind of token.</summary>
    private static DateTimeOffset? ClaimedExpiry(string token)
    {
        if (token.Split('.') is not [_, var claims, _] || !Base64Url.IsValid(claims))
            return null;
        try
        {
            using var json = JsonDocument.Parse(Base64Url.DecodeFromChars(claims));
            var seconds = json.RootElement.GetProperty("exp").GetDouble();
            return UnixTime.FromMilliseconds((long)(seconds * TimeSpan.MillisecondsPerSecond));
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            return null;
        }
    }

    private string Read()
    {
        using var file = new StreamReader(path);
        var text = new char[MaxBytes + 1];
        var length = file.ReadBlock(text);
        return length <= MaxBytes
            ? new string(text, 0, length).Trim()
            : throw new IOException($"It is longer than {MaxBytes} characters.");
    }

    private DateTimeOffset ExpiryOf(string token)
    {
        var latest = clock.GetUtcNow() + LongestLife;
        return ClaimedExpiry(token) is { } claimed && claimed < latest ? claimed : latest;
    }
}

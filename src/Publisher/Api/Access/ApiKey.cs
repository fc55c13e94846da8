using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;

namespace LsvStream.Publisher.Api.Access;

/// <summary>Where a key may be: in an environment variable's value, or else in the file that a setting names.</summary>
internal sealed record KeySource(string Variable, string? Value, string Setting, string? Path);

/// <summary>A key that clients present. Only its hash is kept, so there is nothing to log by mistake.</summary>
internal sealed class ApiKey
{
    public const string Variable = "LSV_API_KEY";
    private const int MinLength = 16;
    private const int MaxLength = 1024;
    private const int ShownPathLength = 200;

    private readonly byte[] hash;

    private ApiKey(string key) => hash = SHA256.HashData(Encoding.UTF8.GetBytes(key));

    /// <summary>
    /// The key from the environment variable, else from the settings' file; null when neither gives one.
    /// </summary>
    public static Result<ApiKey?> Load(HttpSettings settings, string? variable) =>
        Load(new KeySource(Variable, variable, "http.apiKeyFile", settings.ApiKeyFile));

    public static Result<ApiKey?> Load(KeySource from)
    {
        if (!string.IsNullOrEmpty(from.Value))
            return Check(from.Value, from.Variable);
        if (from.Path is not { } path)
            return (ApiKey?)null;
        var source = $"{from.Setting} {UserText.Quote(path, ShownPathLength)}";
        try
        {
            using var reader = new StreamReader(path);
            var text = new char[2 * MaxLength];
            return Check(new string(text, 0, reader.ReadBlock(text)), source);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return Failure.BadInput($"Cannot read {source}: {error.Message}");
        }
    }

    /// <summary>
    /// Whether an <c>Authorization</c> header holds the key, as a bearer token or as a Basic password.
    /// </summary>
    public bool IsIn(string? authorization)
    {
        if (!AuthenticationHeaderValue.TryParse(authorization, out var header)
            || header.Parameter is not { } credentials)
            return false;
        return header.Scheme.ToUpperInvariant() switch
        {
            "BEARER" => Is(credentials),
            "BASIC" => Matches(BasicPassword(credentials)),
            _ => false,
        };
    }

    public bool Is(string candidate) => Matches(Encoding.UTF8.GetBytes(candidate));

    public bool IsSameAs(ApiKey other) => CryptographicOperations.FixedTimeEquals(hash, other.hash);

    // Comparing hashes in fixed time gives away neither the key's prefix nor its length.
    private bool Matches(ReadOnlySpan<byte> candidate) =>
        CryptographicOperations.FixedTimeEquals(SHA256.HashData(candidate), hash);

    private static ReadOnlySpan<byte> BasicPassword(string credentials)
    {
        var decoded = new byte[credentials.Length];
        var pair = decoded.AsSpan(0, Convert.TryFromBase64String(credentials, decoded, out var length) ? length : 0);
        return pair[(pair.IndexOf((byte)':') + 1)..];
    }

    private static Result<ApiKey?> Check(string text, string source) =>
        text.Trim() is { Length: >= MinLength and <= MaxLength } key && key.All(c => c is > ' ' and <= '~')
            ? new ApiKey(key)
            : Failure.BadInput(
                $"The key in {source} must be {MinLength} to {MaxLength} ASCII characters with no spaces.");
}

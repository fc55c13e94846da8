using System.Security.Cryptography;
using System.Text;
using LsvStream.Domain.Settings;

namespace LsvStream.Messaging.Ownership;

/// <summary>Names Ingest's consumer group. Each set of pairs has its own, and so its own active instance.</summary>
internal static class IngestGroup
{
    private const int HashDigits = 8;

    public static string Of(ServiceSettings settings)
    {
        if (settings.OnlyPairs.IsEmpty)
            return "ingest";
        var names = settings.OnlyPairs.Select(pair => $"{pair}").Distinct().Order(StringComparer.Ordinal);
        var hash = SHA256.HashData(Encoding.ASCII.GetBytes(string.Join(',', names)));
        return $"ingest.{Convert.ToHexStringLower(hash)[..HashDigits]}";
    }
}

using System.Text.Json;
using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Publisher.Page;

/// <summary>The JSON that the page's scripts read.</summary>
internal static class PageJson
{
    /// <summary>
    /// The default encoder escapes angle brackets, so the report can carry this JSON in a script element.
    /// </summary>
    public static JsonSerializerOptions Options { get; } = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Converters = { new UtcTimeConverter() },
    };
}

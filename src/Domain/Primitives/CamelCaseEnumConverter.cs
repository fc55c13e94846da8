using System.Text.Json;
using System.Text.Json.Serialization;

namespace LsvStream.Domain.Primitives;

/// <summary>Writes an enum by its camelCase name, and refuses numbers.</summary>
internal sealed class CamelCaseEnumConverter<T>() : JsonStringEnumConverter<T>(JsonNamingPolicy.CamelCase, false)
    where T : struct, Enum;

using System.Text.Json;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Quotes;

/// <summary>An enum's members under the camelCase names that messages and files use.</summary>
internal static class EnumWords<T>
    where T : struct, Enum
{
    private static readonly T[] Values = Enum.GetValues<T>();
    private static readonly string[] Words = [.. Enum.GetNames<T>().Select(JsonNamingPolicy.CamelCase.ConvertName)];

    public static string Of(T value) => Words[Array.IndexOf(Values, value)];

    /// <summary>Reads a name in any letter case.</summary>
    public static Result<T> Parse(string? text)
    {
        var index = Array.FindIndex(Words, word => word.Equals(text?.Trim(), StringComparison.OrdinalIgnoreCase));
        return index >= 0
            ? Values[index]
            : Failure.BadInput($"{UserText.Quote(text)} is not one of {string.Join(", ", Words)}.");
    }
}

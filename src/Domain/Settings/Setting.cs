using System.Reflection;
using System.Text.Json;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Settings;

/// <summary>A property of a settings record, under the name that a file gives it.</summary>
internal sealed record Setting(string Name, PropertyInfo Property)
{
    private const int MaxPlainNameLength = 60;

    public bool AllowsNull => new NullabilityInfoContext().Create(Property).WriteState == NullabilityState.Nullable;

    public static List<Setting> In(Type section) =>
    [
        .. section.GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Where(property => property.CanWrite)
            .Select(property => new Setting(JsonNamingPolicy.CamelCase.ConvertName(property.Name), property)),
    ];

    /// <summary>Whether a type is a record of further settings, as against a value or a collection.</summary>
    public static bool IsSection(Type type) =>
        type.IsClass && type.Assembly == typeof(Setting).Assembly && type != typeof(DateSet) && type != typeof(Mixing);

    /// <summary>The path of a setting, such as <c>pairs.EURUSD.mixing</c>. It is safe to print.</summary>
    public static string PathOf(string parent, string name)
    {
        var plain = name.Length is > 0 and <= MaxPlainNameLength
            && name.All(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '_' or '-');
        return (parent.Length == 0 ? "" : parent + ".") + (plain ? name : UserText.Quote(name));
    }
}

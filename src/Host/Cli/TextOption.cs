using System.CommandLine;
using System.Globalization;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Host.Cli;

/// <summary>Options that are null when absent, and whose bad values are usage errors that give the cause.</summary>
internal static class TextOption
{
    public static Option<T?> Of<T>(string name, string valueName, string description, Func<string, Result<T>> parse)
        where T : struct => new(name)
        {
            Description = description,
            HelpName = valueName,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                var parsed = parse(result.Tokens[^1].Value);
                if (parsed.IsSuccess)
                    return parsed.Value;
                result.AddError($"{name}: {parsed.Failure.Message}");
                return null;
            },
        };

    /// <summary>One of an enum's camelCase names.</summary>
    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum =>
        Of(name, string.Join('|', Enum.GetValues<T>().Select(EnumWords<T>.Of)), description, EnumWords<T>.Parse);

    public static Option<int?> Count(string name, string description, int min, int max) =>
        Of<int>(name, "N", description, text =>
            int.TryParse(text, CultureInfo.InvariantCulture, out var count) && count >= min && count <= max
                ? count
                : Failure.BadInput($"{UserText.Quote(text)} is not a whole number from {min} to {max}."));

    public static Option<double?> Positive(string name, string valueName, string description) =>
        Of<double>(name, valueName, description, text =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number) && number > 0
                ? number
                : Failure.BadInput($"{UserText.Quote(text)} is not a positive number, such as 1.25."));
}

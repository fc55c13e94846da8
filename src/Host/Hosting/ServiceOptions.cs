using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using LsvStream.Domain.Primitives;
using LsvStream.Host.Cli;

namespace LsvStream.Host.Hosting;

/// <summary>The flags that the service's commands share.</summary>
internal static partial class ServiceOptions
{
    private const string BootstrapVariable = "LSV_BOOTSTRAP";
    private static readonly TimeSpan LongestDuration = TimeSpan.FromDays(30);

    public static Option<string> Bootstrap() => new("--bootstrap")
    {
        Description = $"The Kafka brokers, with commas between. Default: the variable {BootstrapVariable}.",
        HelpName = "HOST:PORT",
    };

    public static Option<string> Urls() => new("--urls")
    {
        Description =
            $"Where to serve HTTP. Default: http://127.0.0.1:{ListenAddress.DefaultPort}, "
            + "or a free port if that is taken.",
        HelpName = "URL",
    };

    public static Option<TimeSpan?> Duration() =>
        Time("--duration", "Stop after this long, such as 10s. Default: run until Ctrl+C.");

    public static Option<TimeSpan?> Time(string name, string description) =>
        TextOption.Of(name, "TIME", description, ParseTime);

    public static string GetBootstrap(this ParseResult parse, Option<string> option)
    {
        var brokers = parse.GetValue(option) ?? Environment.GetEnvironmentVariable(BootstrapVariable);
        return brokers?.Split(',', StringSplitOptions.TrimEntries).All(Broker().IsMatch) == true
            ? brokers
            : throw new FailureException(Failure.BadInput(brokers is null
                ? "Name a Kafka broker with --bootstrap HOST:PORT. `lsv broker` starts one on 127.0.0.1:9092."
                : $"--bootstrap: {UserText.Quote(brokers)} is not HOST:PORT, such as 127.0.0.1:9092."));
    }

    /// <summary>Reads <c>250ms</c>, <c>10s</c>, <c>5m</c>, <c>1h</c>, or a bare number of seconds.</summary>
    public static Result<TimeSpan> ParseTime(string text)
    {
        var match = Span().Match(text.Trim());
        var unit = match.Groups[2].Value.ToLowerInvariant() switch
        {
            "ms" => 1.0 / TimeSpan.MillisecondsPerSecond,
            "m" or "min" => TimeSpan.SecondsPerMinute,
            "h" => TimeSpan.SecondsPerHour,
            _ => 1,
        };
        var seconds = match.Success ? unit * double.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture) : 0;
        return seconds > 0 && seconds <= LongestDuration.TotalSeconds
            ? TimeSpan.FromSeconds(seconds)
            : Failure.BadInput(
                $"{UserText.Quote(text)} is not a length of time: use 250ms, 10s, 5m or 1h, "
                + $"up to {LongestDuration.Days} days.");
    }

    [GeneratedRegex(@"^([0-9]{1,9}(?:\.[0-9]+)?) ?(ms|s|m|min|h)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Span();

    [GeneratedRegex(@"^([A-Za-z_]+://)?([A-Za-z0-9._-]+|\[[0-9A-Fa-f:.]+\])(:[0-9]{1,5})?$")]
    private static partial Regex Broker();
}

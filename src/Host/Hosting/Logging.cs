using System.Text.Encodings.Web;
using Microsoft.Extensions.Logging.Console;

namespace LsvStream.Host.Hosting;

internal enum LogFormat
{
    Text,
    Json,
}

/// <summary>One line an event, on standard error.</summary>
internal static class Logging
{
    public static ILoggingBuilder AddStandardError(this ILoggingBuilder logging, LogFormat format, LogLevel level)
    {
        var libraries = level is LogLevel.Information ? LogLevel.Warning : level;
        logging.SetMinimumLevel(libraries)
            .AddFilter("LsvStream", level)
            // What stops the host is reported once, by the command, and without a stack trace when it is the user's mistake.
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None)
            .AddConsole(console => (console.LogToStandardErrorThreshold, console.QueueFullMode) =
                (LogLevel.Trace, ConsoleLoggerQueueFullMode.DropWrite));
        return format == LogFormat.Json
            ? logging.AddJsonConsole(json =>
            {
                (json.TimestampFormat, json.UseUtcTimestamp) = ("O", true);
                json.JsonWriterOptions = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
            })
            : logging.AddSimpleConsole(text =>
            {
                (text.TimestampFormat, text.SingleLine) = ("HH:mm:ss.fff ", true);
                text.ColorBehavior = Console.IsErrorRedirected ? LoggerColorBehavior.Disabled : LoggerColorBehavior.Enabled;
            });
    }
}

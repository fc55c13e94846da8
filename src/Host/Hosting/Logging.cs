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
            // The command reports what stops the host, once, and with no stack trace for a user's mistake.
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None)
            .AddConsole(console =>
            {
                console.LogToStandardErrorThreshold = LogLevel.Trace;
                console.QueueFullMode = ConsoleLoggerQueueFullMode.DropWrite;
            });
        return format == LogFormat.Json
            ? logging.AddJsonConsole(json =>
            {
                json.TimestampFormat = "O";
                json.UseUtcTimestamp = true;
                json.JsonWriterOptions = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
            })
            : logging.AddSimpleConsole(text =>
            {
                text.TimestampFormat = "HH:mm:ss.fff ";
                text.SingleLine = true;
                text.ColorBehavior =
                    Console.IsErrorRedirected ? LoggerColorBehavior.Disabled : LoggerColorBehavior.Enabled;
            });
    }
}

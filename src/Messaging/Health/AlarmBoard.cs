using System.Collections.Immutable;
using LsvStream.Domain.Quotes;
using Microsoft.Extensions.Logging;
using Prometheus;

namespace LsvStream.Messaging.Health;

/// <summary>The alarms that stand, each with a series of its own, and a log line as it begins and as it ends.</summary>
internal sealed partial class AlarmBoard(IMetricFactory metrics, TimeProvider clock, ILogger<AlarmBoard> logger)
{
    private readonly Lock gate = new();
    private readonly List<Alarm> alarms = [];
    private readonly Gauge gauge =
        metrics.CreateGauge(
            "lsv_alarm", "1 while the alarm stands. There is no series otherwise.", ["kind", "subject"]);

    /// <summary>Oldest first.</summary>
    public ImmutableArray<Alarm> Standing
    {
        get
        {
            lock (gate)
                return [.. alarms];
        }
    }

    /// <summary>Raises the alarm or renews its message. A null message ends it.</summary>
    public void Set(AlarmKind kind, string subject, string? message)
    {
        var word = EnumWords<AlarmKind>.Of(kind);
        lock (gate)
        {
            var index = alarms.FindIndex(alarm => alarm.Kind == kind && alarm.Subject == subject);
            if (message is not null && index >= 0)
            {
                alarms[index] = alarms[index] with { Message = message };
            }
            else if (message is not null)
            {
                alarms.Add(new(kind, subject, message, clock.GetUtcNow()));
                gauge.WithLabels(word, subject).Set(1);
                LogRaised(logger, word, message);
            }
            else if (index >= 0)
            {
                alarms.RemoveAt(index);
                gauge.RemoveLabelled(word, subject);
                LogEnded(logger, word, subject);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "Alarm {Kind}: {Cause}")]
    private static partial void LogRaised(ILogger logger, string kind, string cause);

    [LoggerMessage(LogLevel.Information, "Alarm {Kind} is over {Subject}")]
    private static partial void LogEnded(ILogger logger, string kind, string subject);
}

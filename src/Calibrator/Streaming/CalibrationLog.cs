using LsvStream.Domain.Markets;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging;
using Microsoft.Extensions.Logging;

namespace LsvStream.Calibrator.Streaming;

/// <summary>Logs what changes about a pair, and not the ticks that repeat it.</summary>
internal sealed partial class CalibrationLog(ILogger<CalibratorRole> logger)
{
    public void Published(ModelDocument model, ModelDocument? previous, TimeSpan took, MessageContext context)
    {
        var isNews = model.Start == ModelStart.Cold || model.Status != previous?.Status;
        var level = isNews ? LogLevel.Information : LogLevel.Debug;
        LogPublished(
            logger, level, model.ModelId, model.Start, model.Status, model.Fit.WorstBp, took.TotalMilliseconds,
            context.TraceParent);
        // One line for each kind of warning, since their numbers move with every tick.
        var known = (previous?.Warnings ?? []).Select(warning => warning.Code).ToHashSet();
        foreach (var warning in model.Warnings.Where(warning => !known.Contains(warning.Code)))
            LogWarning(logger, model.Pair, warning.Code, warning.Message);
    }

    /// <summary>Call it when the status differs from <paramref name="pair"/>'s last.</summary>
    public void Changed(OwnedPair pair, PairStatus status)
    {
        if (status.State == PairState.Waiting)
            LogWaiting(logger, status.Pair, status.Reason);
        else if (status.State == PairState.Failed && pair.FailureLog.Admit())
            LogFailed(logger, status.Pair, status.Reason);
    }

    public void Faulted(OwnedPair pair, CurrencyPair name, Exception error)
    {
        if (pair.FailureLog.Admit())
            LogFault(logger, error, name);
    }

    [LoggerMessage(
        Message = "Published {ModelId}: {Start}, {Status}, within {WorstBp:0.00} bp, {Milliseconds:0.0} ms, "
            + "trace {TraceParent}")]
    private static partial void LogPublished(
        ILogger logger, LogLevel level, string modelId, ModelStart start, ModelStatus status, double worstBp,
        double milliseconds, string? traceParent);

    [LoggerMessage(LogLevel.Information, "{Pair} has the warning {Code}: {Text}")]
    private static partial void LogWarning(ILogger logger, CurrencyPair pair, string code, string text);

    [LoggerMessage(LogLevel.Warning, "{Pair}: {Reason}")]
    private static partial void LogWaiting(ILogger logger, CurrencyPair pair, string reason);

    [LoggerMessage(LogLevel.Error, "{Pair} failed to calibrate, and its last good model stands: {Reason}")]
    private static partial void LogFailed(ILogger logger, CurrencyPair pair, string reason);

    [LoggerMessage(LogLevel.Error, "{Pair} met a fault in the calibrator, and its last good model stands")]
    private static partial void LogFault(ILogger logger, Exception error, CurrencyPair pair);
}

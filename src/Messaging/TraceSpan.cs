using System.Diagnostics;
using LsvStream.Domain.Primitives;

namespace LsvStream.Messaging;

/// <summary>One role's work on the way from a quote to its marks. Disposing of it ends it.</summary>
internal sealed class TraceSpan(Activity? activity, MessageContext cause) : IDisposable
{
    /// <summary>What to write the results with. When nothing listens, it is the cause's, unchanged.</summary>
    public MessageContext Context { get; } = activity is null ? cause : cause with { TraceParent = activity.Id };

    public void Tag(string name, object? value) => activity?.SetTag(name, value);

    public void Fail(Failure failure) => activity?.SetStatus(ActivityStatusCode.Error, failure.Message);

    public void Dispose()
    {
        var current = Activity.Current;
        activity?.Dispose();
        Activity.Current = current;
    }
}

internal static class Tracing
{
    public const string SourceName = "LsvStream";

    private static readonly ActivitySource Source = new(SourceName);

    /// <summary>A child of the message's span, or the root of a new trace if it has none.</summary>
    /// <param name="cause">The context of the message that is being worked on.</param>
    /// <param name="name">The step.</param>
    /// <param name="pair">Its pair.</param>
    public static TraceSpan StartSpan(this MessageContext cause, string name, CurrencyPair pair)
    {
        if (!Source.HasListeners())
            return new(null, cause);
        var traceParent = cause.IsNewTrace ? null : cause.TraceParent;
        _ = ActivityContext.TryParse(traceParent, cause.TraceState, isRemote: true, out var parent);
        // One thread starts the spans of many pairs, and none of them is the child of another.
        var current = Activity.Current;
        Activity.Current = null;
        var activity = Source.StartActivity(name, ActivityKind.Consumer, parent, tags: [new("lsv.pair", $"{pair}")]);
        Activity.Current = current;
        return new(activity, cause);
    }
}

using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Host.Cli;
using LsvStream.Messaging.State;

namespace LsvStream.Host.Hosting;

/// <summary>
/// Prints a line for each model as it is read back from Kafka, and for each trade's mark every few seconds.
/// </summary>
internal sealed class DemoPrinter(Terminal terminal, TimeProvider clock)
{
    private static readonly TimeSpan MarkInterval = TimeSpan.FromSeconds(4);

    private readonly Dictionary<string, (long At, Mark Mark)> printed = [];
    private readonly Lock gate = new();

    public void Follow(IServiceProvider services)
    {
        services.GetRequiredService<TopicTable<ModelDocument>>().Changed += Print;
        services.GetRequiredService<TopicTable<Mark>>().Changed += Print;
    }

    private void Print(TopicEntry<ModelDocument> entry)
    {
        if (entry.Value is not { } model)
            return;
        var latency = (entry.Record.Timestamp - entry.Context.QuotedAt)?.TotalMilliseconds;
        Line($"model  {model.Pair} spot {model.Spot,-8:0.00###} {EnumWords<ModelStart>.Of(model.Start)}  "
            + $"{EnumWords<ModelStatus>.Of(model.Status),-8}  worst fit {model.Fit.WorstBp:0.00} bp  "
            + $"quote to model {latency:0} ms");
    }

    private void Print(TopicEntry<Mark> entry)
    {
        var isNew = !printed.TryGetValue(entry.Key, out var last);
        if (entry.Value is not { } mark
            || !(isNew || mark.State != last.Mark.State || clock.GetElapsedTime(last.At) >= MarkInterval))
            return;
        printed[entry.Key] = (clock.GetTimestamp(), mark);
        var state = mark.State is { } known and not TradeState.Live ? $"  {EnumWords<TradeState>.Of(known)}" : "";
        var outcome = mark.Error is { } error
            ? $"no value: {UserText.Quote(error.Message, 200)}"
            : $"{mark.Value,13:N0} {mark.Currency} +/- {mark.StandardError:N0}{state}";
        Line($"mark   {mark.Pair} {UserText.Quote(mark.TradeId).Trim('\''),-19}{outcome}");
    }

    private void Line(string text)
    {
        lock (gate)
            terminal.Line($"{clock.GetLocalNow():HH:mm:ss.f}  {text}");
    }
}

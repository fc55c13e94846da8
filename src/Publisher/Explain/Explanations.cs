using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using LsvStream.Publisher.Api;
using LsvStream.Publisher.Closes;
using Microsoft.Extensions.Hosting;

namespace LsvStream.Publisher.Explain;

/// <summary>
/// Each pair's move since its last close, made on request and shared by all who ask. One is made at a time, in limited
/// time, so no number of requests can cost more than that.
/// </summary>
internal sealed class Explanations(
    MoveSinceClose move,
    CloseArchive archive,
    ServedTables tables,
    LsvSettings settings,
    IHostApplicationLifetime lifetime,
    TimeProvider clock)
{
    private static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(5);

    private readonly Dictionary<CurrencyPair, Explanation> latest = [];
    private Task lastInLine = Task.CompletedTask;

    /// <summary>The one that stands or is under way, or else a new one. Null if the pair has no close.</summary>
    public Explanation? Ask(CurrencyPair pair)
    {
        var closes = archive.Dates(pair).Reverse().Select(date => archive.Summary(pair, date));
        if (closes.FirstOrDefault(summary => summary is not null) is not { } close)
            return null;
        var key = pair.ToString();
        var inputs = new MoveInputs(
            close.Sequence, close.Date, tables.Models.Find(key)?.Sequence, tables.Books.Find(key)?.Sequence);
        lock (latest)
        {
            var known = latest.GetValueOrDefault(pair) is { } last && last.Inputs.Date == close.Date ? last : null;
            if (known is not null && Stands(known, inputs))
                return known;
            var earlier = known?.Work is { IsCompletedSuccessfully: true } done ? done.Result : null;
            var work = lastInLine.ContinueWith(
                _ => new FinishedExplanation(Make(close), clock.GetTimestamp()),
                CancellationToken.None,
                TaskContinuationOptions.LongRunning,
                TaskScheduler.Default);
            lastInLine = work;
            return latest[pair] = new(inputs, work, earlier, clock);
        }
    }

    private bool Stands(Explanation known, MoveInputs inputs)
    {
        if (!known.Work.IsCompletedSuccessfully)
            return !known.Work.IsCompleted;
        var isUnchanged = known.Inputs == inputs && inputs.Totals is not null;
        return isUnchanged
            || clock.GetElapsedTime(known.Work.Result.Timestamp).TotalSeconds < settings.Risk.ExplainSeconds;
    }

    private Result<byte[]> Make(ClosePart close)
    {
        using var limit = new CancellationTokenSource(TimeLimit, clock);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(limit.Token, lifetime.ApplicationStopping);
        try
        {
            var report = move.Of(close, stop.Token);
            return report.IsSuccess ? report.Value.ToJson() : report.Failure;
        }
        catch (OperationCanceledException)
        {
            return Failure.CalculationFailed(limit.IsCancellationRequested
                ? $"The book needs more than the {TimeLimit.TotalMinutes} minutes allowed: use 'lsv explain'."
                : "The service is stopping.");
        }
    }
}

using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;

namespace LsvStream.Publisher.Page;

/// <summary>Works out one pair's touch gaps at a time, and seldom, since each costs two cold calibrations.</summary>
internal sealed class TouchGapCache(TimeProvider clock, CancellationToken stopping)
{
    /// <summary>A result serves later models for this long, so that readers cannot keep a core busy.</summary>
    private static readonly TimeSpan Freshness = TimeSpan.FromMinutes(1);

    private static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(2);

    private readonly Dictionary<CurrencyPair, Task<Finished>> runs = [];
    private Task lastInLine = Task.CompletedTask;

    public async Task<TouchGaps> GetAsync(ModelDocument model, CancellationToken cancel) =>
        (await RunFor(model).WaitAsync(cancel)).Gaps;

    private Task<Finished> RunFor(ModelDocument model)
    {
        lock (runs)
        {
            if (runs.TryGetValue(model.Pair, out var run) && Serves(run, model))
                return run;
            run = lastInLine.ContinueWith(
                _ => Work(model), stopping, TaskContinuationOptions.LongRunning, TaskScheduler.Default);
            runs[model.Pair] = run;
            lastInLine = run;
            return run;
        }
    }

    private bool Serves(Task<Finished> run, ModelDocument model)
    {
        if (!run.IsCompletedSuccessfully)
            return !run.IsCompleted;
        var (gaps, modelId, at) = run.Result;
        return clock.GetUtcNow() - at < Freshness || (modelId == model.ModelId && gaps.Failure is null);
    }

    private Finished Work(ModelDocument model)
    {
        using var limit = new CancellationTokenSource(TimeLimit, clock);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(limit.Token, stopping);
        TouchGaps gaps;
        try
        {
            gaps = TouchGaps.Of(model, stop.Token);
        }
        catch (OperationCanceledException)
        {
            gaps = TouchGaps.None(model, "The comparison was stopped before it finished: use 'lsv report'.");
        }
        return new(gaps, model.ModelId, clock.GetUtcNow());
    }

    private sealed record Finished(TouchGaps Gaps, string ModelId, DateTimeOffset At);
}

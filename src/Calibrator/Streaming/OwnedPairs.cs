using System.Collections.Concurrent;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging.Ownership;
using Prometheus;

namespace LsvStream.Calibrator.Streaming;

/// <summary>The pairs that this instance owns, and their gauges. A lost pair takes its series with it.</summary>
internal sealed class OwnedPairs
{
    private readonly ConcurrentDictionary<CurrencyPair, OwnedPair> pairs = [];
    private readonly ConcurrentDictionary<CurrencyPair, DateTimeOffset> behindSince = [];
    private readonly TimeProvider clock;
    private readonly Gauge age;
    private readonly Gauge behind;
    private readonly Gauge degraded;
    private readonly Gauge failing;
    private readonly Gauge fitError;

    public OwnedPairs(IMetricFactory metrics, CollectorRegistry registry, TimeProvider clock)
    {
        this.clock = clock;
        age = metrics.CreateGauge("lsv_model_age_seconds", "Time since the pair's model was published.", ["pair"]);
        behind = metrics.CreateGauge(
            "lsv_model_behind_seconds", "How long a newer market has waited for its model.", ["pair"]);
        degraded = metrics.CreateGauge(
            "lsv_model_degraded", "1 when the pair's model misses the promised accuracy.", ["pair"]);
        failing = metrics.CreateGauge(
            "lsv_calibration_failing", "1 when the pair's latest market gave no model.", ["pair"]);
        fitError = metrics.CreateGauge(
            "lsv_fit_error_bp", "The model's own estimate of its vol error.", ["pair", "statistic"]);
        registry.AddBeforeCollectCallback(Report);
    }

    public IEnumerable<OwnedPair> All => pairs.Select(held => held.Value);

    public bool IsSlow(CurrencyPair pair) => pairs.GetValueOrDefault(pair)?.IsSlow ?? true;

    /// <summary>The pair's state under this lease, which starts empty: another may have owned it in between.</summary>
    public OwnedPair Of(CurrencyPair pair, Lease lease)
    {
        if (pairs.TryGetValue(pair, out var held) && held.Lease == lease)
            return held;
        return pairs[pair] = new(lease, clock);
    }

    public void Forget(CurrencyPair pair)
    {
        pairs.TryRemove(pair, out _);
        behindSince.TryRemove(pair, out _);
    }

    public void ForgetLost()
    {
        foreach (var lost in pairs.Where(held => held.Value.Lease.Lost.IsCancellationRequested))
        {
            if (pairs.TryRemove(lost))
                behindSince.TryRemove(lost.Key, out _);
        }
    }

    /// <summary>Notes that the pair has a market with no model, unless an older one is already waiting.</summary>
    public void FallBehind(CurrencyPair pair) => behindSince.TryAdd(pair, clock.GetUtcNow());

    /// <param name="pair">A pair whose calibration has just succeeded.</param>
    /// <param name="newerSince">When that started, if a newer market has arrived since.</param>
    public void CatchUp(CurrencyPair pair, DateTimeOffset? newerSince)
    {
        if (newerSince is { } since)
            behindSince[pair] = since;
        else
            behindSince.TryRemove(pair, out _);
    }

    private void Report()
    {
        var now = clock.GetUtcNow();
        foreach (var (pair, owned) in pairs)
        {
            var label = $"{pair}";
            behind.WithLabels(label).Set((now - behindSince.GetValueOrDefault(pair, now)).TotalSeconds);
            failing.WithLabels(label).Set(owned.Status is { State: not PairState.Calibrated } ? 1 : 0);
            if (owned.Published is not var (model, publishedAt))
                continue;
            age.WithLabels(label).Set((now - publishedAt).TotalSeconds);
            degraded.WithLabels(label).Set(model.Status == ModelStatus.Degraded ? 1 : 0);
            fitError.WithLabels(label, "worst").Set(model.Fit.WorstBp);
            fitError.WithLabels(label, "mean").Set(model.Fit.MeanBp);
        }
        foreach (var gauge in new[] { age, behind, degraded, failing, fitError })
        {
            foreach (var labels in gauge.GetAllLabelValues()
                .Where(labels => !pairs.ContainsKey(CurrencyPair.Parse(labels[0]).Value)))
                gauge.RemoveLabelled(labels);
        }
    }
}

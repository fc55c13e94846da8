using LsvStream.Domain.Models;
using LsvStream.Quant.Pricing.Sampling;
using LsvStream.Quant.Products.Payoffs;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Pricing.Scenarios;

/// <summary>Where on a model's grid each observable falls. Shared by all threads.</summary>
/// <remarks>
/// The grid ignores the trades: an instant between two grid times is bridged. Paths stop after the last instant asked
/// for, but their draws are laid out to the horizon, so what is observed never depends on what else is asked.
/// </remarks>
internal sealed class ScenarioPlan
{
    private readonly Dictionary<Observable, int> rows;

    /// <summary>The draws are laid out for these times, unless the bridge of another grid as long is given.</summary>
    public ScenarioPlan(
        ModelDocument model,
        SpotSpread spread,
        double[] times,
        IEnumerable<Observable> observables,
        BridgePlan? bridge = null)
    {
        Bridge = bridge ?? TimeGrid.Bridge(times);
        var wanted = observables.Distinct().Select(OnGrid).Distinct().OrderBy(observable => observable.Time).ToList();
        rows = wanted.Index().ToDictionary(row => row.Item, row => row.Index);
        var byTime = rows.GroupBy(row => row.Key.Time).OrderBy(instant => instant.Key);
        Instants = [.. byTime.Select(instant => new ObservedInstant(model, instant.Key, instant))];
        var needed = times[..(Math.Max(1, TimeGrid.IndexOf(times, Instants[^1].Time)) + 1)];
        Leverage = StepLeverage.Along(model, spread, needed);
        Steps = new(model, needed, Leverage.Select(step => step.Level));
        LogForwards = Array.ConvertAll(Steps.Times, time => (float)Math.Log(model.Forward(time) / model.Spot));
        WatchUntil = wanted.LastOrDefault(o => o.Kind is ObservableKind.High or ObservableKind.Low).Time;
    }

    public BridgePlan Bridge { get; }

    public ModelSteps Steps { get; }

    public StepLeverage[] Leverage { get; }

    /// <summary>ln(F(t)/S₀) at each grid time.</summary>
    public float[] LogForwards { get; }

    /// <summary>In order.</summary>
    public ObservedInstant[] Instants { get; }

    /// <summary>The time after which no one needs the running high and low.</summary>
    public double WatchUntil { get; }

    public int Rows => rows.Count;

    public int RowOf(Observable observable) => rows[OnGrid(observable)];

    /// <summary>The instants that some of the payoffs observe.</summary>
    public ObservedInstant[] InstantsOf(IEnumerable<Payoff> payoffs)
    {
        var observed = payoffs.Distinct().SelectMany(payoff => payoff.Observables);
        var wanted = observed.Select(observable => OnGrid(observable).Time).ToHashSet();
        return Array.FindAll(Instants, instant => wanted.Contains(instant.Time));
    }

    /// <summary>Moves what is read at one end of a step to that end, where all its readers share one row.</summary>
    private Observable OnGrid(Observable observable)
    {
        var times = Bridge.Times;
        return observable.Kind switch
        {
            ObservableKind.FactorSurprise => observable with { Time = times[TimeGrid.IndexOf(times, observable.Time)] },
            ObservableKind.KnownVariance =>
                new(ObservableKind.Variance, times[TimeGrid.SpanOf(times, observable.Time + TimeGrid.Tolerance)]),
            _ => observable,
        };
    }
}

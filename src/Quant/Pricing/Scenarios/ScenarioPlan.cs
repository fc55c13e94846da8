using LsvStream.Domain.Models;
using LsvStream.Quant.Pricing.Sampling;
using LsvStream.Quant.Products.Payoffs;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Pricing.Scenarios;

/// <summary>Where on a model's grid each observable falls. Shared by all threads.</summary>
/// <remarks>
/// The grid ignores the trades: a day between two grid times is bridged. Paths stop after the last day asked for, but their
/// draws are laid out to the horizon, so what is observed on one day never depends on what else is asked.
/// </remarks>
internal sealed class ScenarioPlan
{
    private readonly Dictionary<Observable, int> rows;

    public ScenarioPlan(ModelDocument model, SpotSpread spread, double[] times, IEnumerable<Observable> observables)
    {
        var wanted = observables.Distinct().OrderBy(observable => observable.Day).ToList();
        rows = wanted.Index().ToDictionary(row => row.Item, row => row.Index);
        var byDay = wanted.GroupBy(observable => observable.Day, observable => (observable, rows[observable]));
        Days = [.. byDay.Select(day => new ObservedDay(model, day.Key, day))];
        Bridge = TimeGrid.Bridge(times);
        times = times[..(Math.Max(1, TimeGrid.IndexOf(times, Days[^1].Time)) + 1)];
        Leverage = StepLeverage.Along(model, spread, times);
        Steps = new(model, times, Leverage.Select(step => step.Level));
        LogForwards = Array.ConvertAll(Steps.Times, time => (float)Math.Log(model.Forward(time) / model.Spot));
        WatchUntil = wanted.LastOrDefault(o => o.Kind is ObservableKind.High or ObservableKind.Low).Day / Observable.DaysAYear;
    }

    public BridgePlan Bridge { get; }

    public ModelSteps Steps { get; }

    public StepLeverage[] Leverage { get; }

    /// <summary>ln(F(t)/S₀) at each grid time.</summary>
    public float[] LogForwards { get; }

    /// <summary>In order.</summary>
    public ObservedDay[] Days { get; }

    /// <summary>The time after which no one needs the running high and low.</summary>
    public double WatchUntil { get; }

    public int Rows => rows.Count;

    public int RowOf(Observable observable) => rows[observable];

    /// <summary>The days that some of the payoffs observe.</summary>
    public ObservedDay[] DaysOf(IEnumerable<Payoff> payoffs)
    {
        var wanted = payoffs.Distinct().SelectMany(payoff => payoff.Observables).Select(observable => observable.Day).ToHashSet();
        return Array.FindAll(Days, day => wanted.Contains(day.Day));
    }
}

using System.Runtime.CompilerServices;
using LsvStream.Quant.Pricing.Valuation;
using LsvStream.Quant.Products.Payoffs;

namespace LsvStream.Quant.Pricing.Response;

/// <summary>A payoff with slopes, less the controls that explain most of it.</summary>
/// <remarks>
/// The quotes say how the controls' prices move. So the paths need find only what is left, and most of their noise and
/// of their time step's bias goes with the controls, as it does in a mark.
/// </remarks>
internal sealed class ControlledPayoff
{
    private readonly IHasSlopes inner;
    private readonly int innerRows, innerSpots;
    private readonly HeldControl[][] byTime;

    public ControlledPayoff(Payoff payoff, HeldControl[] controls)
    {
        inner = (IHasSlopes)payoff;
        innerRows = payoff.Observables.Length;
        innerSpots = payoff.Observables.Count(observable => observable.Kind == ObservableKind.Spot);
        byTime = [.. controls.GroupBy(held => held.Control.Payoff.LastTime).Select(alike => alike.ToArray())];
        Observables = [.. payoff.Observables, .. byTime.SelectMany(alike => alike[0].Control.Payoff.Observables)];
        LastTime = payoff.LastTime;
        Controls = controls;
    }

    /// <summary>The payoff's own, and then spot and the discount factor at each time that has controls.</summary>
    public Observable[] Observables { get; }

    /// <summary>Of the payoff itself.</summary>
    public double LastTime { get; }

    public HeldControl[] Controls { get; }

    /// <summary>The time of each spot that is observed, in order.</summary>
    public IEnumerable<double> SpotTimes =>
        Observables.Where(observable => observable.Kind == ObservableKind.Spot).Select(spot => spot.Time);

    /// <inheritdoc cref="IHasSlopes.Differentiate"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Differentiate(ReadOnlySpan<Floats[]> rows, ReadOnlySpan<Floats[]> slopes)
    {
        inner.Differentiate(rows[..innerRows], slopes[..innerSpots]);
        for (var time = 0; time < byTime.Length; time++)
        {
            var slope = slopes[innerSpots + time];
            Array.Clear(slope);
            foreach (var (control, amount) in byTime[time])
                control.Payoff.AddSlope(rows[(innerRows + 2 * time)..], -amount, slope);
        }
    }
}

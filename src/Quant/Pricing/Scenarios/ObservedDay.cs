using System.Runtime.CompilerServices;
using LsvStream.Domain.Models;
using LsvStream.Quant.Products.Payoffs;
using LsvStream.Quant.ShortRates;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Pricing.Scenarios;

/// <summary>Turns the paths' state on one day into the observables that payoffs asked for.</summary>
internal sealed class ObservedDay
{
    private readonly (ObservableKind Kind, int Row, FloatingRate Rate)[] wanted;
    private readonly float spot, discount, logForward;

    public ObservedDay(ModelDocument model, int day, IEnumerable<(Observable What, int Row)> observables)
    {
        (Day, Time) = (day, day / Observable.DaysAYear);
        (spot, discount) = ((float)model.Spot, (float)model.Domestic.Curve.Discount(Time));
        logForward = (float)Math.Log(model.Forward(Time) / model.Spot);
        FloatingRate RateOf(Observable what) => what.Months > 0 ? FloatingRate.Of(model.Domestic, Time, what.Months) : default;
        wanted = [.. observables.Select(wish => (wish.What.Kind, wish.Row, RateOf(wish.What)))];
    }

    public int Day { get; }

    public double Time { get; }

    /// <summary>Fills the rows for a day that is <paramref name="share"/> of the way through the latest step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Observe(StepInterior step, RunningRange range, float share, Floats[][] rows)
    {
        var logSpot = step.LogSpot(share, logForward);
        foreach (ref readonly var want in wanted.AsSpan())
        {
            var row = rows[want.Row];
            switch (want.Kind)
            {
                case ObservableKind.Spot:
                    Exponentiate(logSpot, spot, row);
                    break;
                case ObservableKind.Discount:
                    step.LogDiscount(share, row);
                    Exponentiate(row, discount, row);
                    break;
                case ObservableKind.High or ObservableKind.Low:
                    range.Extreme(want.Kind == ObservableKind.High, logSpot, share, row);
                    Exponentiate(row, spot, row);
                    break;
                default:
                    step.DomesticFactor(share, row);
                    for (var i = 0; i < row.Length; i++)
                        row[i] = (Exp(MulAdd(row[i], All(want.Rate.Slope), All(want.Rate.Level))) - Floats.One) / want.Rate.Term;
                    break;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Exponentiate(Floats[] logs, float unit, Floats[] result)
    {
        for (var i = 0; i < result.Length; i++)
            result[i] = Exp(logs[i]) * unit;
    }

    /// <summary>−ln P(t, t + term) = level + slope × g: the CIR bond, with the shift that reproduces the curve.</summary>
    private readonly record struct FloatingRate(float Level, float Slope, float Term)
    {
        public static FloatingRate Of(RateModel rate, double time, int months)
        {
            var term = months / 12.0;
            var level = rate.Curve.LogDiscount(time) - rate.Curve.LogDiscount(time + term);
            if (rate.Cir is not { } cir)
                return new((float)level, 0, (float)term);
            level += CirBond.LogPrice(cir, time + term) - CirBond.LogPrice(cir, time) - CirBond.LogLevel(cir, term);
            return new((float)level, (float)CirBond.Slope(cir, term), (float)term);
        }
    }
}

using System.Runtime.CompilerServices;
using LsvStream.Domain.Models;
using LsvStream.Quant.Products.Payoffs;
using LsvStream.Quant.ShortRates;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Pricing.Scenarios;

/// <summary>Turns the paths' state at one model time into the observables that payoffs asked for.</summary>
internal sealed class ObservedInstant
{
    private readonly Wanted[] wanted;
    private readonly float spot;
    private readonly float discount;
    private readonly float logForward;

    /// <summary>For observables of one time, each with the index of its row.</summary>
    public ObservedInstant(ModelDocument model, double time, IEnumerable<KeyValuePair<Observable, int>> rows)
    {
        Time = time;
        spot = (float)model.Spot;
        discount = (float)model.Domestic.Curve.Discount(time);
        logForward = (float)Math.Log(model.Forward(time) / model.Spot);
        FloatingRate RateOf(double term) => term > 0 ? FloatingRate.Of(model.Domestic, time, term) : default;
        wanted = [.. rows.Select(row => new Wanted(row.Key.Kind, row.Value, RateOf(row.Key.Term)))];
    }

    public double Time { get; }

    /// <summary>Fills the rows. The instant must lie in the latest step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Observe(StepInterior step, RunningRange range, Floats[][] rows)
    {
        var share = step.ShareOf(Time);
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
                    step.LogDiscount.Read(share, row);
                    Exponentiate(row, discount, row);
                    break;
                case ObservableKind.High or ObservableKind.Low:
                    range.Extreme(want.Kind == ObservableKind.High, logSpot, (float)share, row);
                    Exponentiate(row, spot, row);
                    break;
                case ObservableKind.FloatingRate:
                    step.DomesticFactor.Read(share, row);
                    want.Rate.FromFactor(row);
                    break;
                case ObservableKind.DomesticFactor:
                    step.DomesticFactor.Read(share, row);
                    break;
                case ObservableKind.ForeignFactor:
                    step.ForeignFactor.Read(share, row);
                    break;
                case ObservableKind.RandomMove:
                    step.RandomMove(share, row);
                    break;
                case ObservableKind.MoveVariance:
                    step.MoveVariance.Read(share, row);
                    break;
                case ObservableKind.FactorSurprise:
                    step.FactorSurprise.Read(share, row);
                    break;
                case ObservableKind.Bridge:
                    step.OffLine.CopyTo(row, 0);
                    break;
                case ObservableKind.Variance:
                    step.Variance.Read(share, row);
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

    private readonly record struct Wanted(ObservableKind Kind, int Row, FloatingRate Rate);

    /// <summary>−ln P(t, t + term) = level + slope × g: the CIR bond, with the shift that fits the curve.</summary>
    private readonly record struct FloatingRate(float Level, float Slope, float Term)
    {
        public static FloatingRate Of(RateModel rate, double time, double term)
        {
            var level = rate.Curve.LogDiscount(time) - rate.Curve.LogDiscount(time + term);
            if (rate.Cir is not { } cir)
                return new((float)level, Slope: 0, (float)term);
            level += CirBond.LogPrice(cir, time + term) - CirBond.LogPrice(cir, time) - CirBond.LogLevel(cir, term);
            return new((float)level, (float)CirBond.Slope(cir, term), (float)term);
        }

        /// <summary>Turns a row of g into the simply compounded rate.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void FromFactor(Floats[] row)
        {
            for (var i = 0; i < row.Length; i++)
                row[i] = (Exp(MulAdd(row[i], All(Slope), All(Level))) - Floats.One) / Term;
        }
    }
}

using LsvStream.Domain.Models;
using LsvStream.Quant.Pricing.Scenarios;
using LsvStream.Quant.Products.Payoffs;

namespace LsvStream.Quant.Pricing.Response;

/// <summary>What the paths of one grid need in order to be differentiated. Shared by all threads.</summary>
internal sealed class ResponsePlan
{
    public ResponsePlan(ModelDocument model, double[] times, IEnumerable<ControlledPayoff> payoffs)
    {
        Scenarios = new(model, new(model), times, payoffs.SelectMany(Observed));
        Cells = Array.ConvertAll(Scenarios.Leverage, leverage => new LeverageCells(leverage));
        Moves = VarianceMove.Of(Scenarios.Steps);
        Quanto = QuantoStep.Along(Scenarios.Steps);
    }

    public ScenarioPlan Scenarios { get; }

    /// <summary>For each step.</summary>
    public LeverageCells[] Cells { get; }

    public VarianceMove[] Moves { get; }

    public QuantoStep[]? Quanto { get; }

    /// <summary>What a sweep reads wherever a payoff observes spot.</summary>
    public static Observable[] ReadAt(double time) =>
        [.. Observable.SpotAndDiscount(time), new(ObservableKind.Bridge, time)];

    /// <summary>At each step and cell, the leverage of one model less that of another.</summary>
    public float[] LeverageDifference(ModelDocument upper, ModelDocument lower)
    {
        var difference = new float[Cells.Length * LeverageCells.Width];
        void Add(ModelDocument model, int sign)
        {
            foreach (var (step, leverage) in StepLeverage.Along(model, new(model), Scenarios.Steps.Times).Index())
                Cells[step].Add(leverage, sign, difference.AsSpan(step * LeverageCells.Width));
        }

        Add(upper, sign: 1);
        Add(lower, sign: -1);
        return difference;
    }

    private static IEnumerable<Observable> Observed(ControlledPayoff payoff) =>
        payoff.Observables.Concat(payoff.SpotTimes.SelectMany(ReadAt));
}

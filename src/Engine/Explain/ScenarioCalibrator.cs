using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Engine.Recalibration;
using LsvStream.Engine.Status;
using LsvStream.Quant.Markets;

namespace LsvStream.Engine.Explain;

/// <summary>Calibrates a scenario from cold, so that all are made alike, unless an equal one has been.</summary>
/// <param name="giveWay">If given, it is called before each calibration, whose particles take one core.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class ScenarioCalibrator(Action? giveWay, CancellationToken cancellation)
{
    private readonly Dictionary<Scenario, ModelDocument> made = [];

    public List<string> Warnings { get; } = [];

    /// <param name="scenario">The market.</param>
    /// <param name="step">Names it in a warning or an error.</param>
    /// <exception cref="FailureException">It cannot be calibrated.</exception>
    public ModelDocument Calibrate(Scenario scenario, string step)
    {
        if (made.Keys.FirstOrDefault(scenario.IsSameAs) is { } same)
            return made[same];
        giveWay?.Invoke();
        var model = Cold(scenario);
        if (!model.IsSuccess)
        {
            var cause = $"The market for {step} cannot be calibrated: {model.Failure.Message}";
            throw new FailureException(Failure.CalculationFailed(cause));
        }
        if (model.Value.Fit.WorstBp > scenario.Settings.Calibration.ToleranceBp)
        {
            Warnings.Add(
                $"The model for {step} misses a quote by {model.Value.Fit.WorstBp:0.#} bp of vol, "
                + "which blurs the split.");
        }
        return made[scenario] = model.Value;
    }

    private Result<ModelDocument> Cold(Scenario scenario)
    {
        var market = new MarketResolver(scenario.Spot.Pair, scenario.Settings).Resolve(scenario.Quotes);
        if (!market.IsSuccess)
            return market.Failure;
        var threads = giveWay is null ? int.MaxValue : 1;
        var task = new CalibrationTask(market.Value, scenario.Settings);
        var run = new CalibrationRun(task, new(), new(TimeProvider.System), cancellation, threads);
        var model = ModelWriter.Write(run.Cold());
        return ModelGate.Check(model) is { } failure ? failure : model;
    }
}

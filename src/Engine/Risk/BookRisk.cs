using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Risk;
using LsvStream.Domain.Trades;

namespace LsvStream.Engine.Risk;

/// <summary>Finds how trades answer each move of a model's quotes, once it has been recalibrated to the move.</summary>
internal static class BookRisk
{
    /// <summary>The risk of each trade, in order, and of all together.</summary>
    public static Result<RiskReport> Of(
        ModelDocument model, Trade[] trades, RiskOptions options, CancellationToken cancellation)
    {
        if (ModelRules.Problem(model) is { } problem)
            return Failure.BadInput($"The model cannot be simulated: {problem}.");
        var models = NearbyModels.Of(model, cancellation);
        return models.IsSuccess
            ? new RiskRun(model, models.Value, trades, options, cancellation).Report()
            : models.Failure;
    }
}

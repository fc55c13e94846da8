using LsvStream.Domain.Models;
using LsvStream.Quant.Backward;
using LsvStream.Quant.Backward.Response;
using LsvStream.Quant.Backward.Valuing;
using LsvStream.Quant.Pricing.Marking;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Pricing.Risk;

/// <summary>How a book's values differ between models near its own. It may be used from many threads.</summary>
/// <remarks>
/// Where only the vols have moved, a claim's difference is a sum over its response to the leverage and the variance.
/// Whatever that does not cover is valued again, on the grids and paths that it had.
/// </remarks>
internal sealed class BookResponse
{
    private readonly ValuedBook book;
    private readonly Revaluation revaluation;
    private readonly ClaimResponses? claims;

    public BookResponse(ValuedBook book, PricingEffort effort)
    {
        this.book = book;
        revaluation = new(book, effort);
        List<SolvedSum> solved = [.. book.Units.Select(unit => unit?.Solved).OfType<SolvedSum>()];
        claims = solved.Count > 0 ? new(solved[0].Model, solved, effort.Work) : null;
    }

    /// <summary>For a unit of each trade, its value on the upper model less that on the lower.</summary>
    public double?[] Difference(ModelPair models)
    {
        var agreeUntil = ModelDifference.AgreeUntil(models.Up, models.Down);
        var isInReach = IsWithinReach(models.Up) && IsWithinReach(models.Down)
            && claims!.AreBalanced(models.Up.Variance, models.Down.Variance);
        bool IsUnmoved(int k) => agreeUntil > 0 && book.Units[k] is { } unit && !(unit.Position.LastTime > agreeUntil);
        bool IsSummed(int k) => isInReach && book.Units[k]?.Solved is { } sum && ClaimResponses.Covers(sum);
        bool IsRevalued(int k) => !IsUnmoved(k) && !IsSummed(k);
        var up = revaluation.On(models.Up, IsRevalued);
        var down = revaluation.On(models.Down, IsRevalued);
        var upper = BackwardModel.Of(models.Up);
        var lower = BackwardModel.Of(models.Down);
        return [.. book.Units.Select((unit, k) =>
            IsUnmoved(k) ? 0 : IsSummed(k) ? claims!.Difference(unit!.Solved!, upper, lower) : up[k] - down[k])];
    }

    private bool IsWithinReach(ModelDocument model) =>
        ModelDifference.ShareCurves(model, book.Model) && claims?.Reaches(Dynamics.Of(model)) == true;
}

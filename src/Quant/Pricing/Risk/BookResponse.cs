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
        var isSummed = IsWithinReach(models.Up) && IsWithinReach(models.Down);
        SolvedSum? Summed(int k) => isSummed && book.Units[k]?.Solved is { } sum && ClaimResponses.Covers(sum) ? sum : null;
        var up = revaluation.On(models.Up, wanted: k => Summed(k) is null);
        var down = revaluation.On(models.Down, wanted: k => Summed(k) is null);
        var upper = BackwardModel.Of(models.Up);
        var lower = BackwardModel.Of(models.Down);
        return [.. up.Select((value, k) => Summed(k) is { } sum ? claims!.Difference(sum, upper, lower) : value - down[k])];
    }

    private bool IsWithinReach(ModelDocument model) =>
        Revaluation.ShareCurves(model, book.Model) && claims?.Reaches(Dynamics.Of(model)) == true;
}

using LsvStream.Domain.Models;
using LsvStream.Quant.Backward.Response;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Pricing.Risk;

/// <summary>Judges whether slopes that were found on one model can give the difference of two others.</summary>
internal sealed class VarianceReach(ModelDocument model)
{
    /// <summary>Beyond this share of its scale, a parameter's effect is too curved for its slope to give it.</summary>
    private const double LongestMove = 0.15;

    private readonly double[] scales = VarianceVector.Scales(model.Variance);

    /// <summary>
    /// The largest gap between the squares of a parameter's two moves, in squared scales. Terms of second order cancel
    /// only where that is zero. It is infinite if a move is too long, or is of more than the vols.
    /// </summary>
    public double Imbalance(ModelPair models)
    {
        if (!Reaches(models.Up) || !Reaches(models.Down))
            return double.PositiveInfinity;
        return Moves(models.Up).Zip(Moves(models.Down), (up, down) => Math.Abs(up * up - down * down)).Max();
    }

    private bool Reaches(ModelDocument other)
    {
        static IEnumerable<double> Breaks(HestonParameters heston) => heston.XiTerms?.Select(term => term.Time) ?? [];
        static IEnumerable<string> Options(ModelDocument of) => of.Fit.Quotes.Select(one => one.Tenor + one.Pillar);
        return ModelDifference.ShareCurves(other, model)
            && Dynamics.Of(other) with { Variance = model.Variance } == Dynamics.Of(model)
            && Options(other).SequenceEqual(Options(model))
            && Breaks(other.Variance).SequenceEqual(Breaks(model.Variance))
            && Moves(other).All(move => Math.Abs(move) <= LongestMove);
    }

    /// <summary>As shares of the scales. Any move of a parameter whose scale is zero is infinite.</summary>
    private IEnumerable<double> Moves(ModelDocument other) =>
        VarianceVector.Difference(other.Variance, model.Variance).Select((move, k) => move == 0 ? 0 : move / scales[k]);
}

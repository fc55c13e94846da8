using LsvStream.Domain.Models;
using LsvStream.Domain.Quotes;

namespace LsvStream.Quant.Doubts;

/// <summary>Finds forward points that make sense only at another power of ten.</summary>
/// <remarks>Every carry here is a continuous rate a year: ln(F/S)/T, to be compared with r_d − r_f.</remarks>
internal sealed class PointsScale(QuotedCurve domestic, QuotedCurve foreign, double spot, double pipSize)
{
    private const int MaxPower = 6;

    /// <summary>Shorter points can be ten times the usual over a year end.</summary>
    private const double MinYears = 0.08;

    // A carry fits the curves within a usual basis, plus this share of what they imply.
    private const double UsualBasis = 0.005;
    private const double RelativeBasis = 0.5;

    // Points are too large if they miss the curves by this much, and are this many times what those imply.
    private const double LargeMiss = 0.015;
    private const double LargeMultiple = 4;

    // Points are too small if they miss by this much, and are under this share of it. A basis can cancel most of a
    // small carry by chance, so a slip of just one place needs the larger miss.
    private const double SmallMiss = 0.003;
    private const double SmallMissOfOnePlace = 0.01;
    private const double SmallShare = 0.2;

    // With one curve: all points under the first carry are next to none, and a fitting scale reaches the second.
    private const double NoCarry = 3e-4;
    private const double LeastUsualCarry = 0.003;

    /// <summary>Below any rate that forwards have implied for long, basis included.</summary>
    private const double LowestImpliedRate = -0.02;

    public IEnumerable<ModelWarning> Doubts(IEnumerable<FxForwardQuote> quotes, DoubtWriter writer)
    {
        var judged = quotes.Where(quote => quote.Tenor.ApproximateYears >= MinYears && quote.Points != 0).ToList();
        if (judged.Count == 0)
            return [];
        var hasBothCurves = domestic.At(0) is not null && foreign.At(0) is not null;
        if (!hasBothCurves && judged.TrueForAll(quote => Math.Abs(Carry(quote, 0)) < NoCarry))
            return [OfAll(judged, PowerOfUsualCarry(judged), "imply next to no carry")];

        var slips = judged.ToLookup(quote => hasBothCurves ? PowerThatFitsCurves(quote) : PowerThatIsPlausible(quote));
        var commonest = slips.MaxBy(slip => slip.Count())!;
        var problem = hasBothCurves ? "match the two curves only at another scale" : "imply a rate out of all range";
        if (commonest.Key != 0 && 2 * commonest.Count() > judged.Count)
            return [OfAll([.. commonest], commonest.Key, problem)];
        return slips.Where(slip => slip.Key != 0).SelectMany(slip => slip.Select(quote => writer.About(
            DoubtCode.SuspectQuote,
            InstrumentKey.Of(quote),
            $"The points of {InstrumentKey.Of(quote)} {problem}: {quote.Points * Math.Pow(10, slip.Key):G6} would fit, "
            + $"and {quote.Points} was used.")));
    }

    private static int FirstPower(int direction, Func<int, bool> fits) =>
        Enumerable.Range(1, MaxPower).Select(power => direction * power).FirstOrDefault(fits);

    private ModelWarning OfAll(List<FxForwardQuote> quotes, int power, string problem)
    {
        var last = quotes.MaxBy(quote => quote.Tenor.ApproximateYears)!;
        var fitting = pipSize * Math.Pow(10, power);
        var message = $"The forward points of {last.Pair} {problem}. With a pipSize of {pipSize:0.##########} the "
            + $"{last.Tenor} forward is {spot + last.Points * pipSize:G7}, and was used. A pipSize of "
            + $"{fitting:0.##########} would fit, and give {spot + last.Points * fitting:G7}.";
        return new(DoubtCode.PointsScale, message) { BearsOn = DateSpan.All };
    }

    private double Carry(FxForwardQuote quote, int power)
    {
        var forwardOverSpot = 1 + quote.Points * pipSize * Math.Pow(10, power) / (quote.Spot ?? spot);
        return Math.Log(Math.Max(forwardOverSpot, double.Epsilon)) / quote.Tenor.ApproximateYears;
    }

    private int PowerOfUsualCarry(List<FxForwardQuote> quotes) =>
        FirstPower(1, power => quotes.Exists(quote => Math.Abs(Carry(quote, power)) >= LeastUsualCarry));

    private int PowerThatFitsCurves(FxForwardQuote quote)
    {
        var years = quote.Tenor.ApproximateYears;
        var implied = domestic.At(years)!.Value - foreign.At(years)!.Value;
        var carry = Carry(quote, 0);
        var miss = Math.Abs(carry - implied);
        double Miss(int power) => Math.Abs(Carry(quote, power) - implied);
        if (miss > LargeMiss && Math.Abs(carry) > LargeMultiple * Math.Abs(implied))
            return FirstPower(-1, power => Miss(power) < UsualBasis + RelativeBasis * Math.Abs(implied));
        if (miss < SmallMiss || Math.Abs(carry) > SmallShare * Math.Abs(implied))
            return 0;
        var nearest = Enumerable.Range(1, MaxPower).MinBy(Miss);
        return Miss(nearest) < miss * (1 - SmallShare) && (nearest > 1 || miss > SmallMissOfOnePlace) ? nearest : 0;
    }

    /// <summary>With one curve, points give the other, which must be in the lower half of a rate's range.</summary>
    private int PowerThatIsPlausible(FxForwardQuote quote)
    {
        var years = quote.Tenor.ApproximateYears;
        var unquoted = domestic.At(years) is null ? domestic : foreign;
        bool IsPlausible(int power)
        {
            var rate = domestic.At(years) - Carry(quote, power) ?? foreign.At(years) + Carry(quote, power);
            return rate > LowestImpliedRate && rate < QuoteLimits.Rate(unquoted.Currency).Max / 2;
        }
        return IsPlausible(0) ? 0 : FirstPower(-1, IsPlausible);
    }
}

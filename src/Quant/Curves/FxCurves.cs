using LsvStream.Domain.Conventions;
using LsvStream.Domain.Quotes;
using LsvStream.Quant.Markets;

namespace LsvStream.Quant.Curves;

/// <summary>A forward quote with its delivery date.</summary>
internal sealed record DatedForward(FxForwardQuote Quote, DateOnly Delivery);

/// <summary>Both currencies' discount factors from the spot date, bent so that their ratio gives the quoted forwards.</summary>
/// <remarks>
/// The basis is ln(F/S) less what the two curves imply. It is linear in time between forward quotes, and goes on at its
/// average rate after the last. A missing curve is taken to be the other one, so that the basis is the whole carry.
/// </remarks>
internal sealed class FxCurves
{
    // Days' worth of points say little about years, least of all over a year end, so the average is over a quarter at least.
    private const double MinAveragingYears = 0.25;
    private const double LargeBasis = 0.03;

    private static readonly OutlierRule CarryOutliers = new(Absolute: 0.005, Relative: 0.15);

    private readonly LogCurve domestic, foreign, basis;
    private readonly DateOnly spotDate;
    private readonly PairSide bent;
    private readonly double domesticAtSpot, foreignAtSpot, laterBasisRate;

    /// <summary>At most one of the curves may be empty. The forwards are in order of delivery.</summary>
    public FxCurves(
        PairConventions conventions, LogCurve domestic, LogCurve foreign, DateOnly spotDate, double spot,
        IReadOnlyList<DatedForward> forwards, MarketWarnings warnings)
    {
        bent = domestic.IsEmpty ? PairSide.Domestic : foreign.IsEmpty ? PairSide.Foreign : conventions.Basis;
        (this.domestic, this.foreign) = (domestic.IsEmpty ? foreign : domestic, foreign.IsEmpty ? domestic : foreign);
        (this.spotDate, domesticAtSpot, foreignAtSpot) = (spotDate, this.domestic[spotDate], this.foreign[spotDate]);
        basis = new(spotDate);
        List<TermPoint> carries = [];
        foreach (var (quote, delivery) in forwards)
        {
            var carry = Math.Log(1 + quote.Points * conventions.PipSize / spot);
            basis.Add(delivery, carry - (OwnForeign(delivery) - OwnDomestic(delivery)));
            carries.Add(new(quote, carry / spotDate.YearsTo(delivery)));
        }
        CarryOutliers.Flag(carries, "implied carry", warnings);
        if (basis.IsEmpty)
            return;
        var (years, hasBothCurves) = (spotDate.YearsTo(basis.Last), !domestic.IsEmpty && !foreign.IsEmpty);
        laterBasisRate = basis[basis.Last] / (hasBothCurves ? Math.Max(years, MinAveragingYears) : years);
        if (hasBothCurves && Math.Abs(laterBasisRate) > LargeBasis)
            FlagLargeBasis(forwards[^1].Quote, conventions, warnings);
    }

    /// <summary>The day numbers at which a forward rate changes, in order.</summary>
    public List<int> CornerDays()
    {
        HashSet<int> distinct = [.. domestic.Days, .. foreign.Days, .. basis.Days];
        List<int> days = [.. distinct];
        days.Sort();
        return days;
    }

    public double LogDomestic(DateOnly delivery) => OwnDomestic(delivery) - (bent == PairSide.Domestic ? Basis(delivery) : 0);

    public double LogForeign(DateOnly delivery) => OwnForeign(delivery) + (bent == PairSide.Foreign ? Basis(delivery) : 0);

    private double OwnDomestic(DateOnly delivery) => domestic[delivery] - domesticAtSpot;

    private double OwnForeign(DateOnly delivery) => foreign[delivery] - foreignAtSpot;

    private double Basis(DateOnly delivery) =>
        delivery <= basis.Last ? basis[delivery] : basis[basis.Last] + laterBasisRate * basis.Last.YearsTo(delivery);

    private void FlagLargeBasis(FxForwardQuote last, PairConventions conventions, MarketWarnings warnings) => warnings.Add(
        WarningCode.LargeBasis,
        $"{InstrumentKey.Of(last)} is {basis[basis.Last] / spotDate.YearsTo(basis.Last):0.0%} a year away from what the two "
        + $"curves imply, and was kept. Check the rates, and that a point is {conventions.PipSize:0.########} (pipSize).");
}

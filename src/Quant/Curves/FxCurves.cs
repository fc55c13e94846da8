using LsvStream.Domain.Conventions;
using LsvStream.Domain.Quotes;
using LsvStream.Quant.Markets;

namespace LsvStream.Quant.Curves;

/// <summary>A forward quote with its delivery date, and its carry ln(F/S) at the spot that it was quoted at.</summary>
internal sealed record DatedForward(FxForwardQuote Quote, DateOnly Delivery, double Carry);

/// <summary>Both currencies' discount factors from the spot date, bent to give the quoted forwards.</summary>
/// <remarks>
/// The basis is ln(F/S) less what the two curves imply. It is linear in time between forward quotes, and goes on at its
/// average rate after the last. A missing curve is taken to be the other one, so that the basis is the whole carry.
/// </remarks>
internal sealed class FxCurves
{
    // Days' worth of points say little about years, least of all over a year end, so the average is over a quarter.
    private const double MinAveragingYears = 0.25;

    // A rate a year. Beyond it a wrong rate or pip size is likelier than a true basis.
    private const double LargeBasis = 0.03;

    private static readonly OutlierRule CarryOutliers = new(Absolute: 0.005, Relative: 0.15);

    private readonly LogCurve domestic;
    private readonly LogCurve foreign;
    private readonly LogCurve basis;
    private readonly PairSide bent;
    private readonly double domesticAtSpot;
    private readonly double foreignAtSpot;
    private readonly double laterBasisRate;

    /// <summary>At most one of the curves may be empty. The forwards are in order of delivery.</summary>
    public FxCurves(
        PairConventions conventions, LogCurve domestic, LogCurve foreign, DateOnly spotDate,
        IReadOnlyList<DatedForward> forwards, MarketWarnings warnings)
    {
        SpotDate = spotDate;
        bent = domestic.IsEmpty ? PairSide.Domestic : foreign.IsEmpty ? PairSide.Foreign : conventions.Basis;
        this.domestic = domestic.IsEmpty ? foreign : domestic;
        this.foreign = foreign.IsEmpty ? domestic : foreign;
        domesticAtSpot = this.domestic[spotDate];
        foreignAtSpot = this.foreign[spotDate];
        basis = new(spotDate);
        List<TermPoint> carries = [];
        foreach (var (quote, delivery, carry) in forwards)
        {
            basis.Add(delivery, carry - (OwnForeign(delivery) - OwnDomestic(delivery)));
            carries.Add(new(quote, carry / spotDate.YearsTo(delivery)));
        }
        CarryOutliers.Flag(carries, "implied carry", warnings);
        if (basis.IsEmpty)
            return;
        var years = spotDate.YearsTo(basis.Last);
        var hasBothCurves = !domestic.IsEmpty && !foreign.IsEmpty;
        laterBasisRate = basis[basis.Last] / (hasBothCurves ? Math.Max(years, MinAveragingYears) : years);
        if (hasBothCurves && Math.Abs(laterBasisRate) > LargeBasis)
            FlagLargeBasis(forwards[^1].Quote, conventions, warnings);
    }

    public DateOnly SpotDate { get; }

    /// <summary>The day numbers at which a forward rate changes, in order.</summary>
    public List<int> CornerDays()
    {
        HashSet<int> distinct = [.. domestic.Days, .. foreign.Days, .. basis.Days];
        List<int> days = [.. distinct];
        days.Sort();
        return days;
    }

    public double LogDomestic(DateOnly delivery) =>
        OwnDomestic(delivery) - (bent == PairSide.Domestic ? Basis(delivery) : 0);

    public double LogForeign(DateOnly delivery) =>
        OwnForeign(delivery) + (bent == PairSide.Foreign ? Basis(delivery) : 0);

    private double OwnDomestic(DateOnly delivery) => domestic[delivery] - domesticAtSpot;

    private double OwnForeign(DateOnly delivery) => foreign[delivery] - foreignAtSpot;

    private double Basis(DateOnly delivery) =>
        delivery <= basis.Last ? basis[delivery] : basis[basis.Last] + laterBasisRate * basis.Last.YearsTo(delivery);

    private void FlagLargeBasis(FxForwardQuote last, PairConventions conventions, MarketWarnings warnings)
    {
        var rate = basis[basis.Last] / SpotDate.YearsTo(basis.Last);
        warnings.Add(
            WarningCode.LargeBasis,
            $"{InstrumentKey.Of(last)} is {rate:0.0%} a year away from what the two curves imply, and was kept. "
            + $"Check the rates, and that a point is {conventions.PipSize:0.########} (pipSize).");
    }
}

using LsvStream.Domain.Primitives;
using LsvStream.Quant.Curves;

namespace LsvStream.Quant.Markets;

/// <summary>Says when a currency's rates are not quoted, or stop well short of the last expiry.</summary>
internal static class CurveCoverage
{
    private const int AllowedShortfallDays = 31;

    public static void Flag(
        Currency currency, LogCurve curve, List<DatedForward> forwards, Smile last, MarketWarnings warnings)
    {
        if (curve.IsEmpty)
            warnings.Add(WarningCode.CurveImplied, $"There are no {currency} rates, so the forward points imply them.");
        var end = curve.IsEmpty ? forwards[^1].Delivery : curve.Last;
        if (last.Delivery > end.AddDays(AllowedShortfallDays))
        {
            warnings.Add(
                WarningCode.CurveExtrapolated,
                $"The {currency} curve ends on {end:O} and is extrapolated to {last.Delivery:O}, for {last.Tenor}.");
        }
    }
}

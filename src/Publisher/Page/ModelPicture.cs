using LsvStream.Domain.Models;

namespace LsvStream.Publisher.Page;

/// <summary>What the page and the report draw of one model.</summary>
/// <param name="Model">
/// The document without its surfaces, clock, quotes and warm state, which are most of its size.
/// </param>
/// <param name="Leverage">The leverage.</param>
/// <param name="LocalVol">The local vol; null when the document has none.</param>
/// <param name="Curves">The curves, out to the last expiry.</param>
/// <param name="Days">The clock, as variance by day.</param>
internal sealed record ModelPicture(
    ModelDocument Model, SurfaceGrid? Leverage, SurfaceGrid? LocalVol, CurvePoint[] Curves, DayVariance[] Days)
{
    private const int CurvePoints = 120;

    public static ModelPicture Of(ModelDocument model)
    {
        var horizon = model.Fit.Quotes.IsEmpty
            ? model.Leverage.Slices.Select(slice => slice.Time).Append(1).Max()
            : model.Fit.Quotes.Max(quote => quote.Time);
        var summary = model with
        {
            Clock = null,
            Leverage = model.Leverage with { Slices = [] },
            Fit = model.Fit with { LocalVol = [] },
            Provenance = model.Provenance is { } provenance ? provenance with { Quotes = [], WarmState = null } : null,
        };
        return new(
            summary,
            SurfaceGrid.Sample(model, model.Leverage, horizon),
            SurfaceGrid.Sample(model, new(LeverageInterpolation.Linear, model.Fit.LocalVol), horizon),
            [.. Enumerable.Range(1, CurvePoints).Select(i => CurvePoint.At(model, horizon * i / CurvePoints))],
            DayVariance.Of(model));
    }
}

/// <summary>The two continuous zero rates and the FX forward at one time, in years.</summary>
internal sealed record CurvePoint(float Time, float Domestic, float Foreign, float Forward)
{
    public static CurvePoint At(ModelDocument model, double time) => new(
        (float)time,
        (float)(-model.Domestic.Curve.LogDiscount(time) / time),
        (float)(-model.Foreign.Curve.LogDiscount(time) / time),
        (float)model.Forward(time));
}

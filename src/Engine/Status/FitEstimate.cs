using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Engine.Planning;
using LsvStream.Engine.Recalibration;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.Markets;
using LsvStream.Quant.Simulation;

namespace LsvStream.Engine.Status;

/// <summary>The calibrator's estimate of one quote's vol under the published leverage, by where the error comes from.</summary>
/// <param name="Quote">The quote, with the estimate and its uncertainty.</param>
/// <param name="Expiry">The index of its expiry.</param>
/// <param name="Point">Its index in that expiry's target.</param>
/// <param name="LocalVolError">How far the local vol misses it.</param>
/// <param name="GridError">What the grids and steps cost.</param>
/// <param name="FloorError">What flooring the leverage costs.</param>
/// <param name="StepDoubt">What the leverage's steepness may cost a simulation.</param>
internal sealed record FitEstimate(
    FittedQuote Quote, int Expiry, int Point, double LocalVolError, double GridError, double FloorError, double StepDoubt)
{
    public double Error => Math.Abs(Quote.ModelVol - Quote.MarketVol);

    /// <summary>The most that a simulation could find the quote out by.</summary>
    public double Bound => Error + 1e-4 * Quote.UncertaintyBp;

    public static ImmutableArray<FitEstimate> All(ResolvedMarket market, Calibration calibration)
    {
        var (state, estimates) = (calibration.State, ImmutableArray.CreateBuilder<FitEstimate>());
        var stepBias = StepBias.ByExpiry(calibration.Solved!.Solver.Grid, calibration.Solved.Spans);
        for (var i = 0; i < market.Smiles.Length; i++)
        {
            var (smile, span, rates) = (market.Smiles[i], calibration.Solved.LocalVol[i], state.Rates.ElementAtOrDefault(i));
            var tenor = smile.Tenor.ToString();
            var drift = rates is null ? 0 : Drift.OfRates(state.Rates, calibration.Targets, i);
            var last = calibration.Solved.Spans[i].Steps[^1].Time;
            var bias = CalibrationPolicy.ParticleBias + CalibrationPolicy.JensenShare * (1 - JensenGap.Ratio(calibration.Dynamics, last.Start, last.End));
            for (var p = 0; p < smile.Points.Length; p++)
            {
                var (point, k) = (smile.Points[p], span.Target.FirstQuoted + p);
                double grid = state.Grid[i].Error[k], floor = rates?.Correction.FloorError[k] ?? 0;
                var vol = span.ImpliedVols[k] + grid + floor;

                // The sources are independent, so they add in quadrature. Each of the measured ones is known to about half.
                var particles = rates?.Correction is { } found
                    ? double.Hypot(CalibrationPolicy.StandardErrors * found.Noise[k], bias * found.Effect[k])
                    : 0;
                var doubt = double.Hypot(double.Hypot(CalibrationPolicy.UncheckedShare * point.Vol, particles), CalibrationPolicy.MeasuredShare * double.Hypot(grid, floor));
                if (state.Simulated.ElementAtOrDefault(i) is { } simulated)
                {
                    // A simulation that is sharper than the other checks, or contradicts them, has the last word.
                    var (surprise, spread) = (simulated.Miss[k], CalibrationPolicy.StandardErrors * simulated.StandardError[k]);
                    if (spread < doubt || Math.Abs(surprise) > doubt + spread)
                        (vol, doubt) = (vol + surprise, spread);
                }
                var stepping = Math.Min(stepBias[i], point.Vol);
                var quote = new FittedQuote(
                    tenor, point.Pillar.ToString(), smile.Time, smile.Forward * Math.Exp(point.Moneyness), point.Vol, Math.Round(vol, 8),
                    smile.Expiry, smile.Delivery, Math.Round(1e4 * double.Hypot(double.Hypot(doubt, drift), stepping), 2));
                estimates.Add(new(quote, i, k, span.ImpliedVols[k] - point.Vol - state.Grid[i].Seed.Aim[k], grid, floor, stepping));
            }
        }
        return estimates.DrainToImmutable();
    }
}

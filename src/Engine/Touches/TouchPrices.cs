using LsvStream.Domain.Models;
using LsvStream.Engine.Recalibration;
using LsvStream.Quant.Backward;
using LsvStream.Quant.Backward.Valuing;
using LsvStream.Quant.Claims;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.Markets;
using LsvStream.Quant.Particles;
using LsvStream.Quant.Simulation;

namespace LsvStream.Engine.Touches;

/// <summary>Prices touches as shares of their payouts, by the solver that marks trades.</summary>
internal static class TouchPrices
{
    /// <summary>Every touch of a calibration's market, under the model that it would publish.</summary>
    public static PricedTouches Of(Calibration calibration, CancellationToken cancellation)
    {
        var touches = calibration.Task.Market.Touches;
        var model = Model(calibration);
        var valuer = new ClaimValuer(new SharedWork(cancellation: cancellation));
        var solved = touches.Select(touch => valuer.Add(model, ClaimSum.Of(touch.Claim), withGreeks: false)).ToArray();
        valuer.Solve();
        return new([.. solved.Zip(touches, (sum, touch) => sum.Value / touch.PayoutWorth)], solved);
    }

    /// <summary>The same touches' prices, by their change on the coarse grid alone, at an eighth of the cost.</summary>
    public static PricedTouches Near(PricedTouches earlier, Calibration calibration, CancellationToken cancellation)
    {
        var touches = calibration.Task.Market.Touches;
        var model = Model(calibration);
        var valuer = new ClaimValuer(new SharedWork(cancellation: cancellation));
        var values = earlier.Solved.Zip(touches, (sum, touch) => valuer.AddNearby(sum, model, ClaimSum.Of(touch.Claim)))
            .ToList();
        valuer.Solve();
        return earlier with { Prices = [.. values.Zip(touches, (value, touch) => value() / touch.PayoutWorth)] };
    }

    /// <summary>For each model, the price of each touch.</summary>
    public static double[][] Under(
        IReadOnlyList<BackwardModel> models, IReadOnlyList<ResolvedTouch> touches, CancellationToken cancellation)
    {
        var values = ClaimValuer.Values(
            models.SelectMany(model => touches.Select(_ => model)),
            models.SelectMany(_ => touches.Select(touch => touch.Claim)),
            new SharedWork(cancellation: cancellation));
        double[] Prices(double[] row) => [.. row.Zip(touches, (value, touch) => value / touch.PayoutWorth)];
        return [.. values.Chunk(touches.Count).Select(Prices)];
    }

    public static BackwardModel Model(
        ResolvedMarket market, Dynamics dynamics, MoneynessGrid grid, TwoFactorSpan[] spans, RatesCorrection[] rates)
    {
        var domestic = market.Domestic.Curve;
        var foreign = market.Foreign.Curve;
        double Forward(double time) => market.Spot * Math.Exp(foreign.LogDiscount(time) - domestic.LogDiscount(time));
        var slices = PublishedSurface.Of(dynamics, grid, spans, rates, Forward).Slices;
        return new(market.Spot, domestic, foreign, dynamics, new(LeverageInterpolation.CubicSpline, slices));
    }

    private static BackwardModel Model(Calibration calibration)
    {
        var solved = calibration.Solved;
        var corrections = calibration.State.Rates?.Corrections ?? [];
        return Model(calibration.Task.Market, calibration.Dynamics, solved.Solver.Grid, solved.Spans, corrections);
    }
}

/// <summary>Each touch's price, and the full solve that it came from or was measured against.</summary>
internal sealed record PricedTouches(double[] Prices, SolvedSum[] Solved);

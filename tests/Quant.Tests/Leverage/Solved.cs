using LsvStream.Domain.Models;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.LocalVol;
using LsvStream.Quant.Particles;
using LsvStream.Quant.Simulation;
using LsvStream.Quant.Tests.Heston;

namespace LsvStream.Quant.Tests.Leverage;

/// <summary>The calibration's stages on the coarsest grids.</summary>
internal static class Solved
{
    public static MoneynessGrid Grid { get; } = new(new Resolution(0).NodesASide);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public static TwoFactorSpan[] TwoFactor(ModelDocument model) =>
        TwoFactor(model.Variance, SmileCompletion.Targets(ExactModels.Smiles(model)));

    public static TwoFactorSpan[] TwoFactor(HestonParameters heston, ExpiryTarget[] targets)
    {
        var density = new AdiDensity(heston, Grid, targets[0].Time, targets[^1].Time, new Resolution(0).VarianceNodes);
        var solver = new TwoFactorCalibration(heston, new(0), Grid, density);
        var localVol = LocalVolSurface.Fit(targets);
        var draft = solver.Run(localVol, null, [], Token);
        return solver.Run(localVol, Array.ConvertAll(draft, TwoFactorCalibration.Predictor), [], Token);
    }

    public static RatesCorrection[] Rates(
        Dynamics dynamics, TwoFactorSpan[] spans, int particles, int seed = 1, int threads = 1) =>
        ParticleCalibration.Run(dynamics, Grid, spans, particles, seed, Token, threads);

    public static PublishedSurface Surface(ModelDocument model, TwoFactorSpan[] spans, RatesCorrection[] rates) =>
        PublishedSurface.Of(Dynamics.Of(model), Grid, spans, rates, model.Forward);

    public static ModelDocument Published(ModelDocument model, TwoFactorSpan[] spans, RatesCorrection[] rates) =>
        model with { Leverage = new(LeverageInterpolation.CubicSpline, Surface(model, spans, rates).Slices) };
}

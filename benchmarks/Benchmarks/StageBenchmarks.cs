using BenchmarkDotNet.Attributes;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Models;
using LsvStream.Domain.Settings;
using LsvStream.Engine.Recalibration;
using LsvStream.Quant.Heston;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.LocalVol;
using LsvStream.Quant.Markets;
using LsvStream.Quant.ShortRates;

namespace LsvStream.Benchmarks;

/// <summary>Each stage of a calibration but the particles, on its own.</summary>
public class StageBenchmarks
{
    private readonly MarketSnapshot snapshot = SampleMarket.Snapshot();
    private readonly ModelDocument model = SampleMarket.Model();
    private readonly ModelSettings settings;
    private readonly ResolvedMarket market;
    private readonly Calibration calibration;
    private readonly TwoFactorSolution solved;
    private readonly byte[] json;

    public StageBenchmarks()
    {
        settings = SampleMarket.Settings().For(snapshot.Pair);
        market = new MarketResolver(snapshot.Pair, settings).Resolve(snapshot.Quotes).Value;
        calibration = new CalibrationRun(new(market, settings), new(), new(TimeProvider.System), default).Cold();
        solved = calibration.Solved;
        json = ModelJson.Serialize(model);
    }

    [Benchmark]
    public object ResolveMarket() => new MarketResolver(snapshot.Pair, settings).Resolve(snapshot.Quotes).Value;

    [Benchmark]
    public object FitShortRate() => CirFit.Fit(market.Domestic.Caps!);

    [Benchmark]
    public object FitHeston() => HestonFit.Fit(calibration.Task.NearSmiles, model.Domestic.Cir, model.Foreign.Cir, 0.6);

    [Benchmark]
    public object FitLocalVol() => LocalVolSurface.Fit(SmileCompletion.Targets(market.Smiles));

    [Benchmark]
    public object SolveTwoFactor() =>
        solved.Solver.Run(
            solved.LocalVol, [.. calibration.State.Grids.Baselines.Select(span => span.Predictor)], [], default);

    [Benchmark]
    public object CheckGrids() =>
        GridCheck.Run(
            model.Variance, new(0), solved.Solver.Grid, solved.Spans, time => Math.Log(model.Forward(time)), default);

    [Benchmark]
    public object WriteModel() => ModelWriter.Write(calibration);

    [Benchmark]
    public object WriteJson() => ModelJson.Serialize(model);

    [Benchmark]
    public object ReadJson() => ModelJson.Parse(json).Value;
}

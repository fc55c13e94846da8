using BenchmarkDotNet.Attributes;
using LsvStream.Engine.Recalibration;
using LsvStream.Quant.Markets;
using LsvStream.Quant.Particles;

namespace LsvStream.Benchmarks;

/// <summary>How the particle stage scales with its size and the cores.</summary>
public class ParticleBenchmarks
{
    private readonly Calibration calibration;

    public ParticleBenchmarks()
    {
        var snapshot = SampleMarket.Snapshot();
        var settings = SampleMarket.Settings().For(snapshot.Pair);
        var market = new MarketResolver(snapshot.Pair, settings).Resolve(snapshot.Quotes).Value;
        calibration = new CalibrationRun(new(market, settings), new(), new(TimeProvider.System), default).Cold();
    }

    [Params(4_096, 16_384, 262_144)]
    public int Particles { get; set; }

    [Params(1, 2)]
    public int Threads { get; set; }

    [Benchmark]
    public object Run() =>
        ParticleCalibration.Run(
            calibration.Dynamics, calibration.Solved.Solver.Grid, calibration.Solved.Spans, Particles,
            seed: 1, default, Threads);
}

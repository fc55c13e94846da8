using System.Numerics;
using BenchmarkDotNet.Attributes;
using LsvStream.Quant.Simulation;
using MathNet.Numerics.Distributions;

namespace LsvStream.Benchmarks;

/// <summary>The hand-written vector functions beside the libraries' own, on 1,024 values.</summary>
/// <remarks>Each has a loop of its own, because a call through a delegate would cost more than the function.</remarks>
public class KernelBenchmarks
{
    private const int Size = 1024;
    private readonly Vector<float>[] values = new Vector<float>[Size / Lanes.Count],
        results = new Vector<float>[Size / Lanes.Count];

    public KernelBenchmarks()
    {
        for (var k = 0; k < Size; k++)
            values.Scalars()[k] = (k + 0.5f) / Size;
    }

    [Benchmark]
    public void Exp()
    {
        for (var i = 0; i < values.Length; i++)
            results[i] = Lanes.Exp(values[i]);
    }

    [Benchmark]
    public void LibraryExp()
    {
        for (var i = 0; i < values.Length; i++)
            results[i] = Vector.Exp(values[i]);
    }

    [Benchmark]
    public void Log()
    {
        for (var i = 0; i < values.Length; i++)
            results[i] = Lanes.Log(values[i]);
    }

    [Benchmark]
    public void LibraryLog()
    {
        for (var i = 0; i < values.Length; i++)
            results[i] = Vector.Log(values[i]);
    }

    [Benchmark]
    public void Quantile()
    {
        for (var i = 0; i < values.Length; i++)
            results[i] = Lanes.NormalQuantile(Vector.AsVectorUInt32(values[i]) << 9);
    }

    [Benchmark]
    public void LibraryQuantile()
    {
        Span<float> given = values.Scalars(), found = results.Scalars();
        for (var k = 0; k < Size; k++)
            found[k] = (float)Normal.InvCDF(0, 1, given[k]);
    }
}

using System.Numerics;
using BenchmarkDotNet.Attributes;
using LsvStream.Quant.Simulation;
using MathNet.Numerics.Distributions;

namespace LsvStream.Benchmarks;

/// <summary>The hand-written vector functions beside the libraries' own, on 1,024 values.</summary>
public class KernelBenchmarks
{
    private const int Size = 1024;
    private readonly Vector<float>[] values = new Vector<float>[Size / Lanes.Count];

    public KernelBenchmarks()
    {
        for (var k = 0; k < Size; k++)
            values.Scalars()[k] = (k + 0.5f) / Size;
    }

    [Benchmark]
    public float Exp() => Sum(Lanes.Exp);

    [Benchmark]
    public float LibraryExp() => Sum(Vector.Exp);

    [Benchmark]
    public float Log() => Sum(Lanes.Log);

    [Benchmark]
    public float LibraryLog() => Sum(Vector.Log);

    [Benchmark]
    public float Quantile() => Sum(x => Lanes.NormalQuantile(Vector.AsVectorUInt32(x) << 9));

    [Benchmark]
    public double LibraryQuantile()
    {
        double sum = 0;
        foreach (var value in values.Scalars())
            sum += Normal.InvCDF(0, 1, value);
        return sum;
    }

    private float Sum(Func<Vector<float>, Vector<float>> function)
    {
        var sum = Vector<float>.Zero;
        foreach (var value in values)
            sum += function(value);
        return Vector.Sum(sum);
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using LsvStream.Quant.Pricing.Sampling;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Pricing.Scenarios;

/// <summary>Uniform draws for what happens inside a step. Each depends only on its path and its step or day.</summary>
internal sealed class PathNoise
{
    /// <summary>Keeps these streams apart from those of the Brownian draws, which share the seed.</summary>
    private const uint Salt = 0x51ed270b;
    private readonly Vector<uint>[] pathKeys = new Vector<uint>[PathBudget.BlockPaths / Lanes.Count];
    private uint key;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start(int seed, int replicate, int firstPath)
    {
        key = Hash.Combine(Hash.Combine(Salt, (uint)seed), (uint)replicate);
        for (var i = 0; i < pathKeys.Length; i++)
            pathKeys[i] = Hash.Mix(Vector<uint>.Indices + new Vector<uint>(key + (uint)(firstPath + i * Lanes.Count)));
    }

    /// <summary>Fills <paramref name="uniforms"/> with one step's values, strictly between 0 and 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(int step, Floats[] uniforms)
    {
        var stepKey = new Vector<uint>(Hash.Combine(key, ~(uint)step));
        for (var i = 0; i < uniforms.Length; i++)
        {
            var bits = Vector.AsVectorInt32(Hash.Mix(pathKeys[i] + stepKey) >> 9);
            uniforms[i] = Lanes.MulAdd(Vector.ConvertToSingle(bits), Lanes.All(1f / (1 << 23)), Lanes.All(1f / (1 << 24)));
        }
    }

    /// <summary>Sets walk = <paramref name="keep"/> × walk + <paramref name="deviation"/> × one day's uniform of unit variance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Walk(int day, double keep, double deviation, Floats[] walk)
    {
        // There is one for every day, so a multiply-shift hash of the well-mixed path key has to do.
        var (keys, multiplier) = (pathKeys, new Vector<uint>(Hash.Combine(key, (uint)day) | 1));
        Floats keeps = Lanes.All(keep), unit = Lanes.All(deviation * Math.Sqrt(12) / (1L << 32));
        for (var i = 0; i < walk.Length; i++)
            walk[i] = Lanes.MulAdd(walk[i], keeps, Vector.ConvertToSingle(Vector.AsVectorInt32(keys[i] * multiplier)) * unit);
    }
}

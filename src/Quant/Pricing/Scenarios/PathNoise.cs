using System.Numerics;
using System.Runtime.CompilerServices;
using LsvStream.Quant.Pricing.Sampling;
using LsvStream.Quant.Simulation;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Pricing.Scenarios;

/// <summary>Draws for what happens inside a step. Each depends only on its path and its own number.</summary>
internal sealed class PathNoise
{
    /// <summary>Keeps these streams apart from those of the Brownian draws, which share the seed.</summary>
    private const uint Salt = 0x51ed270b;

    // For u uniform on (−1, 1), u (a + b u⁸) has a normal's variance and kurtosis, and its mean size within 0.4%.
    private const double LinearTerm = 1.3203316612887301;
    private const double NinthPowerTerm = 1.347135296779875;

    private readonly Vector<uint>[] pathKeys = new Vector<uint>[PathBudget.BlockPaths / Count];
    private uint key;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start(int seed, int replicate, int firstPath)
    {
        key = Hash.Combine(Hash.Combine(Salt, (uint)seed), (uint)replicate);
        for (var i = 0; i < pathKeys.Length; i++)
            pathKeys[i] = Hash.Mix(Vector<uint>.Indices + new Vector<uint>(key + (uint)(firstPath + i * Count)));
    }

    /// <summary>Fills <paramref name="uniforms"/> with one step's values, strictly between 0 and 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(int step, Floats[] uniforms)
    {
        var stepKey = new Vector<uint>(Hash.Combine(key, ~(uint)step));
        for (var i = 0; i < uniforms.Length; i++)
        {
            var bits = Vector.AsVectorInt32(Hash.Mix(pathKeys[i] + stepKey) >> 9);
            uniforms[i] = MulAdd(Vector.ConvertToSingle(bits), All(1f / (1 << 23)), All(1f / (1 << 24)));
        }
    }

    /// <summary>Sets row = left + share × (right − left) + deviation × a nearly normal draw.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Bridge(int draw, Floats[] left, Floats[] right, double share, double deviation, Floats[] row)
    {
        // There are several for every fixing, so a multiply-shift hash of the well-mixed path key has to do.
        var keys = pathKeys;
        var multiplier = new Vector<uint>(Hash.Combine(key, (uint)draw) | 1);
        var perInteger = All(-1.0 / int.MinValue);
        var linear = All(deviation * LinearTerm);
        var ninth = All(deviation * NinthPowerTerm);
        var shares = All(share);
        for (var i = 0; i < row.Length; i++)
        {
            var u = Vector.ConvertToSingle(Vector.AsVectorInt32(keys[i] * multiplier)) * perInteger;
            var fourth = u * u * (u * u);
            row[i] = MulAdd(u, MulAdd(fourth * fourth, ninth, linear), MulAdd(right[i] - left[i], shares, left[i]));
        }
    }
}

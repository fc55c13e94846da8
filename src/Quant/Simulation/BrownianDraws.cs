using System.Numerics;
using System.Runtime.CompilerServices;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Simulation;

/// <summary>The normals of one block of paths, step by step, in memory that does not grow with the steps.</summary>
/// <remarks>A path's draws depend only on the plan, the seed, the replicate and the path's index.</remarks>
internal sealed class BrownianDraws
{
    private readonly BridgePlan plan;
    private readonly int factors;
    private readonly Vector<uint>[] pathKeys;

    // W at the knots in use, by factor and depth. The knot behind the current step moves along with the path.
    private readonly Floats[][][] knots;
    private uint key;
    private int firstPath, step, nextKnot;

    /// <summary>Draws the first <paramref name="factors"/> rows of the normals, for a multiple of 16 paths.</summary>
    public BrownianDraws(BridgePlan plan, int paths, int factors = StepNormals.Factors)
    {
        this.plan = plan;
        this.factors = factors;
        pathKeys = new Vector<uint>[paths / Count];
        var depths = plan.Depths.Max() + 1;
        Floats[][] RowADepth() => [.. Enumerable.Range(0, depths).Select(_ => new Floats[paths / Count])];
        knots = [.. Enumerable.Range(0, factors).Select(_ => RowADepth())];
    }

    /// <summary>Starts at time 0.</summary>
    /// <remarks>Replicates are independent, and each has up to <see cref="ScrambledSobol.MaxPoints"/> paths.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start(int seed, int replicate, int firstPath)
    {
        key = Hash.Combine((uint)seed, (uint)replicate);
        this.firstPath = firstPath;
        step = 0;
        nextKnot = 1;
        for (var i = 0; i < pathKeys.Length; i++)
            pathKeys[i] = Hash.Mix(Vector<uint>.Indices + new Vector<uint>(key + (uint)(firstPath + i * Count)));
        foreach (var factor in knots)
            Array.Clear(factor[0]);
    }

    /// <summary>Fills in the next step's normals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Next(StepNormals normals)
    {
        if (step == plan.Knots[nextKnot - 1])
            DrawKnots(plan.DrawsFrom[nextKnot - 1]);
        var dt = plan.Times[step + 1] - plan.Times[step];
        var toKnot = plan.Times[plan.Knots[nextKnot]] - plan.Times[step];
        var arrives = step + 1 == plan.Knots[nextKnot];
        var pull = All(Math.Sqrt(dt) / toKnot);
        var freedom = All(Math.Sqrt(Math.Max(0, 1 - dt / toKnot)));
        var rootDt = All(Math.Sqrt(dt));
        for (var factor = 0; factor < factors; factor++)
        {
            Floats[] z = normals.Rows[factor], now = At(factor, nextKnot - 1), target = At(factor, nextKnot);
            if (arrives)
                Array.Clear(z);
            else
                FillRandom((uint)(step * StepNormals.Factors + factor), z);
            for (var i = 0; i < z.Length; i++)
            {
                z[i] = MulAdd(z[i], freedom, (target[i] - now[i]) * pull);
                now[i] = MulAdd(z[i], rootDt, now[i]);
            }
        }
        step++;
        nextKnot += arrives ? 1 : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Floats[] At(int factor, int knot) => knots[factor][plan.Depths[knot]];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawKnots(BridgePlan.KnotDraw[] draws)
    {
        foreach (var draw in draws)
        {
            for (var factor = 0; factor < factors; factor++)
            {
                Floats[] w = At(factor, draw.Knot), left = At(factor, draw.Left), right = At(factor, draw.Right);
                var dimension = draw.Rank * StepNormals.Factors + factor;
                if (plan.QuasiRandom)
                    ScrambledSobol.Fill(dimension, firstPath, Hash.Combine(key, ~(uint)dimension), w);
                else
                    FillRandom(~(uint)dimension, w);
                for (var i = 0; i < w.Length; i++)
                    w[i] = MulAdd(w[i], All(draw.Deviation), MulAdd(right[i] - left[i], All(draw.Weight), left[i]));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillRandom(uint stream, Floats[] normals)
    {
        var streamKey = new Vector<uint>(Hash.Combine(key, stream));
        for (var i = 0; i < normals.Length; i++)
            normals[i] = NormalQuantile(Hash.Mix(pathKeys[i] + streamKey));
    }
}

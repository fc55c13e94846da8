using System.Numerics;
using System.Runtime.CompilerServices;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Simulation;

/// <summary>The normals of one block of paths, step by step, in memory that does not grow with the number of steps.</summary>
/// <remarks>A path's draws depend only on the plan, the seed, the replicate and the path's index.</remarks>
internal sealed class BrownianDraws
{
    private readonly BridgePlan plan;
    private readonly int factors;
    private readonly Vector<uint>[] pathKeys;

    // W at each knot, by factor. The knot behind the current step moves along with the path.
    private readonly Floats[][][] knots;
    private uint key;
    private int step, nextKnot;

    /// <summary>Draws the first <paramref name="factors"/> rows of <see cref="StepNormals"/> for a multiple of 16 paths.</summary>
    public BrownianDraws(BridgePlan plan, int paths, int factors = StepNormals.Factors)
    {
        (this.plan, this.factors) = (plan, factors);
        pathKeys = new Vector<uint>[paths / Count];
        knots = [.. Enumerable.Range(0, factors).Select(_ => plan.Knots.Select(_ => new Floats[paths / Count]).ToArray())];
    }

    /// <summary>Starts at time 0. Replicates are independent, and each has up to <see cref="ScrambledSobol.MaxPoints"/> paths.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start(int seed, int replicate, int firstPath)
    {
        (key, step, nextKnot) = (Hash.Combine((uint)seed, (uint)replicate), 0, 1);
        for (var i = 0; i < pathKeys.Length; i++)
            pathKeys[i] = Hash.Mix(Vector<uint>.Indices + new Vector<uint>(key + (uint)(firstPath + i * Count)));
        for (var factor = 0; factor < factors; factor++)
        {
            Array.Clear(knots[factor][0]);
            for (var rank = 0; rank < plan.Order.Length; rank++)
            {
                var draw = plan.Order[rank];
                Floats[] w = knots[factor][draw.Knot], left = knots[factor][draw.Left], right = knots[factor][draw.Right];
                var dimension = rank * StepNormals.Factors + factor;
                if (plan.QuasiRandom)
                    ScrambledSobol.Fill(dimension, firstPath, Hash.Combine(key, ~(uint)dimension), w);
                else
                    FillRandom(~(uint)dimension, w);
                for (var i = 0; i < w.Length; i++)
                    w[i] = MulAdd(w[i], All(draw.Deviation), MulAdd(right[i] - left[i], All(draw.Weight), left[i]));
            }
        }
    }

    /// <summary>Fills in the next step's normals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Next(StepNormals normals)
    {
        double dt = plan.Times[step + 1] - plan.Times[step], toKnot = plan.Times[plan.Knots[nextKnot]] - plan.Times[step];
        var arrives = step + 1 == plan.Knots[nextKnot];
        Floats pull = All(Math.Sqrt(dt) / toKnot), freedom = All(Math.Sqrt(Math.Max(0, 1 - dt / toKnot))), rootDt = All(Math.Sqrt(dt));
        for (var factor = 0; factor < factors; factor++)
        {
            Floats[] z = normals.Rows[factor], now = knots[factor][nextKnot - 1], target = knots[factor][nextKnot];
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillRandom(uint stream, Floats[] normals)
    {
        var streamKey = new Vector<uint>(Hash.Combine(key, stream));
        for (var i = 0; i < normals.Length; i++)
            normals[i] = NormalQuantile(Hash.Mix(pathKeys[i] + streamKey));
    }
}

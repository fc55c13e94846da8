using System.Numerics;
using System.Runtime.CompilerServices;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Products.Calls;

/// <summary>The four factors on a call date, for one block of paths.</summary>
internal readonly record struct CallState(Floats[] Spot, Floats[] Domestic, Floats[] Foreign, Floats[] Variance);

/// <summary>The functions of the state that a call's saving is regressed on.</summary>
/// <remarks>Spot matters most, so it has a quartic. Each rate has a slope that may vary with spot.</remarks>
internal sealed class CallBasis(IReadOnlyList<CallState> sample)
{
    public const int Count = 13;

    private readonly Standardiser logSpot = new([.. sample.Select(state => Array.ConvertAll(state.Spot, Log))]);
    private readonly Standardiser domestic = new([.. sample.Select(state => state.Domestic)]);
    private readonly Standardiser foreign = new([.. sample.Select(state => state.Foreign)]);
    private readonly Standardiser variance = new([.. sample.Select(state => state.Variance)]);

    /// <summary>Fills in the functions for one register of paths, with spot moved by a factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fill(in CallState state, int register, float scale, Span<Floats> functions)
    {
        var x = logSpot.Of(Log(state.Spot[register] * scale));
        var d = domestic.Of(state.Domestic[register]);
        var f = foreign.Of(state.Foreign[register]);
        var v = variance.Of(state.Variance[register]);
        var square = x * x;
        functions[0] = Floats.One;
        functions[1] = x;
        functions[2] = square;
        functions[3] = square * x;
        functions[4] = square * square;
        functions[5] = d;
        functions[6] = f;
        functions[7] = v;
        functions[8] = x * d;
        functions[9] = x * f;
        functions[10] = x * v;
        functions[11] = d * d;
        functions[12] = d * f;
    }

    /// <summary>Centres and scales a factor, and draws in its tails, where polynomials run wild.</summary>
    private readonly struct Standardiser
    {
        /// <summary>The result tends to this many standard deviations.</summary>
        private const float Reach = 3;

        /// <summary>A factor whose spread is under this share of its size is constant, but for rounding.</summary>
        private const double Rounding = 1e-5;

        private readonly float mean;
        private readonly float perDeviation;

        public Standardiser(Floats[][] rows)
        {
            double paths = rows.Length * rows[0].Length * Floats.Count;
            var centre = (float)(rows.Sum(row => Sum(row, x => x)) / paths);
            var deviation = Math.Sqrt(rows.Sum(row => Sum(row, x => (x - All(centre)) * (x - All(centre)))) / paths);
            mean = centre;
            perDeviation = deviation > Rounding * Math.Max(Math.Abs(centre), Rounding) ? (float)(1 / deviation) : 0;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Floats Of(Floats value)
        {
            var z = (value - All(mean)) * perDeviation;
            return z / Sqrt(MulAdd(z, z * (1 / (Reach * Reach)), Floats.One));
        }

        private static double Sum(Floats[] row, Func<Floats, Floats> term) => row.Sum(x => (double)Vector.Sum(term(x)));
    }
}

using LsvStream.Quant.Numerics;
using LsvStream.Quant.Simulation;
using MathNet.Numerics.Statistics;
using QLNet;

namespace LsvStream.Quant.Tests.Simulation;

public sealed class DrawTests
{
    private static readonly double[] Times = [0, 0.01, 0.05, 0.2, 0.3, 0.7, 1, 1.6, 2];

    [Fact]
    public void The_direction_numbers_are_Joe_and_Kuos_as_QLNet_has_them()
    {
        var sobol = new SobolRsg(SobolDirections.Dimensions, 1, SobolRsg.DirectionIntegers.JoeKuoD6);
        var point = new uint[SobolDirections.Dimensions];
        for (var index = 1; index < ScrambledSobol.MaxPoints; index++)
        {
            for (var dimension = 0; dimension < point.Length; dimension++)
                point[dimension] ^= SobolDirections.Get(dimension, int.TrailingZeroCount(index));
            Assert.True(
                sobol.nextInt32Sequence().Select(value => (uint)value).SequenceEqual(point), $"Point {index} differs.");
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(17)]
    [InlineData(127)]
    public void A_scramble_keeps_one_point_in_each_stratum(int dimension)
    {
        var normals = new System.Numerics.Vector<float>[64 / Lanes.Count];
        ScrambledSobol.Fill(dimension, 64, key: 5, normals);

        Assert.Equal(
            Enumerable.Range(0, 64), normals.Scalars().ToArray().Select(z => (int)(64 * Black.Cdf(z))).Order());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Increments_are_independent_standard_normals_across_steps_and_factors(bool quasiRandom)
    {
        const int paths = 16384;
        var rows = Draw(BridgePlan.Even(Times, 3, quasiRandom), 0, paths);

        var limit = 4.5 / Math.Sqrt(paths);
        for (var i = 0; i < rows.Count; i++)
        {
            Assert.Equal(0, rows[i].Mean(), limit);
            Assert.Equal(1, rows[i].StandardDeviation(), limit);
            Assert.All(rows[..i], other => Assert.Equal(0, Correlation.Pearson(rows[i], other), limit));
        }
    }

    [Fact]
    public void A_paths_draws_do_not_depend_on_its_block()
    {
        var plan = BridgePlan.Even(Times, 3);

        Assert.Equal(Draw(plan, 0, 256).Select(row => row[192..]), Draw(plan, 192, 64));
    }

    private static List<double[]> Draw(BridgePlan plan, int firstPath, int paths)
    {
        var draws = new BrownianDraws(plan, paths);
        var normals = new StepNormals(paths);
        var rows = new List<double[]>();
        draws.Start(seed: 3, replicate: 2, firstPath);
        for (var step = 1; step < plan.Times.Length; step++)
        {
            draws.Next(normals);
            rows.AddRange(normals.Rows.Select(row => Array.ConvertAll(row.Scalars().ToArray(), z => (double)z)));
        }
        return rows;
    }
}

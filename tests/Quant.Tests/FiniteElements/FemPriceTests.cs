using LsvStream.Domain.Models;
using LsvStream.Quant.FiniteElements;
using LsvStream.Quant.Heston;
using LsvStream.Quant.Markets;
using LsvStream.Quant.Numerics;
using LsvStream.Quant.Tests.Heston;

namespace LsvStream.Quant.Tests.FiniteElements;

public class FemPriceTests
{
    private static readonly ModelDocument Paper = ExactModels.Read("heston-2cir");

    [Fact]
    public void Matches_the_reference_prices_at_a_feller_ratio_of_0_08()
    {
        var model = ExactModels.Read("heston-feller-0.08");
        Smile[] smiles = [.. ExactModels.Smiles(model)];
        var vols = Vols(model.Variance, FemMesh.Spanning(model.Variance, 0.015, 0.4), smiles, 60);
        var errors = smiles.SelectMany(smile => smile.Points)
            .Zip(vols, (point, vol) => 1e4 * Math.Abs(vol - point.Vol)).ToArray();
        TestContext.Current.TestOutputHelper?.WriteLine($"worst {errors.Max():F2} bp, mean {errors.Average():F2} bp");
        Assert.InRange(errors.Max(), 0, 1.5);
        Assert.InRange(errors.Average(), 0, 0.2);
    }

    [Theory]
    [InlineData(0.2988, -0.1194)]
    [InlineData(0.12, -0.7)]
    [InlineData(0.01, 0.5)]
    public void Matches_the_formula_whether_or_not_the_feller_condition_holds(double xi, double rho)
    {
        var heston = Paper.Variance with { Xi = xi, Rho = rho };
        Smile[] smiles = [.. ExactModels.Smiles(Paper).Skip(1)];
        Assert.All(
            Vols(heston, FemMesh.Spanning(heston, 0.023, 0.25), smiles, 60)
                .Zip(smiles.SelectMany(smile => Exact(heston, smile))),
            pair => Assert.Equal(pair.Second, pair.First, 1e-4));
    }

    [Fact]
    public void Prices_converge_at_second_order_in_time()
    {
        var mesh = Mesh(Paper.Variance, 24, 8);
        Assert.InRange(
            Order(steps => Vols(Paper.Variance, mesh, [ExactModels.Smiles(Paper)[6]], 20 * steps)), 1.8, 2.2);
    }

    /// <summary>
    /// The density converges at third order, and its integrals against a payoff at up to twice the element's degree.
    /// </summary>
    [Fact]
    public void Prices_converge_at_third_order_or_better_in_space() => Assert.InRange(
        Order(k => Vols(Paper.Variance, Mesh(Paper.Variance, 16 * k, 6 * k), [ExactModels.Smiles(Paper)[6]], 20)), 2.9,
            5);

    [Fact]
    public void A_leverage_that_varies_with_spot_gives_the_displaced_diffusion()
    {
        // dS = σ (S + 1) dW with S₀ = 1: an option on S is two on (S + 1) / 2, which is lognormal.
        var heston = new HestonParameters(0.01, 1, 0.01, 1e-3, 0);
        var smile = ExactModels.Smiles(Paper)[6];
        var vols = Vols(heston, Mesh(heston, 48, 16), [smile], 60, y => 0.5 * (1 + Math.Exp(-y)));
        Assert.All(smile.Points.Zip(vols), pair =>
        {
            var k = pair.First.Moneyness;
            Assert.Equal(Black.ImpliedDeviation(k, 2 * Black.TimeValue(Math.Log(0.5 * (Math.Exp(k) + 1)), 0.05), 0.1),
                pair.Second, 3e-5);
        });
    }

    private static FemMesh Mesh(HestonParameters heston, int spotCells, int varianceCells) =>
        new(MeshAxis.Hyperbolic(-1, 1, 0.05, spotCells), MeshAxis.Exponential(heston, varianceCells), heston.Rho);

    private static double Order(Func<int, double[]> solve)
    {
        double[] coarse = solve(1), middle = solve(2), fine = solve(4);
        var order = Math.Log2(
            MathNet.Numerics.Distance.Euclidean(coarse, middle) / MathNet.Numerics.Distance.Euclidean(middle, fine));
        TestContext.Current.TestOutputHelper?.WriteLine($"order {order:F2}");
        return order;
    }

    private static double[] Exact(HestonParameters heston, Smile smile)
    {
        var vols = new double[smile.Points.Length];
        new HestonSmile(smile.Time, smile.Points, null, null, FourierRule.Precise).Vols(heston, vols);
        return vols;
    }

    private static double[] Vols(
        HestonParameters heston, FemMesh mesh, Smile[] smiles, int steps, Func<double, double>? leverage = null)
    {
        var beta = FemMesh.Scaling(heston);
        var stepper = new BdfStepper(mesh, heston, beta);
        var integrals = new VarianceIntegrals(mesh, beta);
        var state = FemState.Dirac;
        var alpha = Array.ConvertAll(mesh.Spots, y => leverage?.Invoke(y) ?? 1);
        List<double> vols = [];
        foreach (var smile in smiles)
        {
            double start = Math.Sqrt(state.Time);
            double end = Math.Sqrt(smile.Time);
            double count = Math.Ceiling(steps * (1 - start / end));
            for (var k = 1; k <= count; k++)
                state = stepper.Advance(state, Math.Pow(double.Lerp(start, end, k / count), 2) - state.Time, alpha);
            var marginal = integrals.Marginal(state.Scaled);
            Assert.Equal(1, integrals.Expectation(marginal, _ => 1, 0), 1e-5);
            vols.AddRange(smile.Points.Select(
                point => integrals.ImpliedDeviation(marginal, point.Moneyness) / Math.Sqrt(smile.Time)));
        }
        return [.. vols];
    }
}

using System.Numerics;
using System.Text;
using CsCheck;
using LsvStream.Domain.Models;
using LsvStream.Quant.FiniteElements;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.LocalVol;
using LsvStream.Quant.Numerics;
using LsvStream.Quant.Pricing.Repricing;
using LsvStream.Quant.Tests.Heston;

namespace LsvStream.Quant.Tests.Leverage;

/// <summary>
/// A piecewise-constant vol of variance, against the Riccati equations of its characteristic function.
/// </summary>
public sealed class XiTermTests
{
    private const double Years = 1, Width = 0.1;
    private static readonly double[] Strikes = [-0.13, -0.06, 0, 0.06, 0.13];

    private static readonly HestonParameters Heston =
        new(0.01, 1.5, 0.012, 0.2, -0.4) { XiTerms = [new(0, 0.3), new(0.23, 0.05), new(0.61, 0.25)] };

    private static readonly double[] ExactVols = Array.ConvertAll(Strikes, strike => ExactVol(Heston, strike));

    [Fact]
    public void The_terms_matter_to_these_vols()
    {
        var changes = Strikes.Select((strike, k) => ExactVol(Heston with { XiTerms = null }, strike) - ExactVols[k]);

        Assert.InRange(changes.Max(Math.Abs), 5e-4, 1);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Each_density_solver_gives_the_exact_vols(bool finiteElements)
    {
        var resolution = new Resolution(2);
        var grid = new MoneynessGrid(2 * resolution.NodesASide);
        ITwoFactorDensity density = finiteElements
            ? new FemDensity(Heston, grid, 0.5 * Width, Width)
            : new AdiDensity(Heston, grid, Years, Years, 64);
        var steps = resolution.Steps(new ExpiryTarget(Years, Width, [0], [Width], 0, 1), null, Heston.XiBreaks);
        double[] ones = [.. grid.Nodes.Select(_ => 1.0)];
        var mass = new double[grid.Count];

        foreach (var step in steps)
            density.Advance(step, ones);
        density.Measure(new double[grid.Count], mass);

        var vols = PointMasses.Deviations(grid.At(Width), mass, Strikes);
        Assert.All(ExactVols.Zip(vols), both => Assert.Equal(both.First, both.Second, 1e-4));
    }

    [Fact]
    public void A_simulation_gives_the_exact_vols()
    {
        var model = ExactModels.Read("heston-feller-0.08");
        var quotes = Strikes.Select((strike, k) => model.Fit.Quotes[k] with
        {
            Time = Years,
            Strike = model.Forward(Years) * Math.Exp(strike),
            MarketVol = ExactVols[k],
        });
        model = model with { Variance = Heston, Fit = new() { Quotes = [.. quotes] } };

        var repriced = VanillaRepricer.Reprice(model, 262_144, 1, null, TestContext.Current.CancellationToken);

        Assert.All(repriced, quote => Assert.InRange(quote.ErrorBp, -1.5, 1.5));
    }

    [Fact]
    public void Steps_end_on_the_breaks_and_keep_their_number() =>
        Gen.Int[1, 364].ArrayUnique[1, 4].Seeded().Sample(days =>
        {
            double[] breaks = [.. days.Order().Select(day => 1 + day / 365.0)];
            var previous = new ExpiryTarget(1, 0.1, [0], [0.1], 0, 1);
            var target = previous with { Time = 2, Width = 0.14 };

            var steps = new Resolution(0).Steps(target, previous, breaks);

            Assert.Equal(new Resolution(0).Steps(target, previous).Length, steps.Length);
            Assert.All(breaks, time => Assert.Contains(steps, step => step.End == time));
            Assert.All(steps, step => Assert.InRange(step.Length, 1e-6, 0.15));
        }, iter: 200);

    [Fact]
    public void Only_a_model_with_terms_is_version_2_and_it_reads_back_equal()
    {
        var plain = ExactModels.Read("heston-2cir");
        var json = Encoding.UTF8.GetString(ModelJson.Serialize(plain with { Variance = Heston }));

        Assert.DoesNotContain("xiTerms", Encoding.UTF8.GetString(ModelJson.Serialize(plain)), StringComparison.Ordinal);
        Assert.Equal(1, plain.SchemaVersion);
        Assert.Contains("\"schemaVersion\":2", json, StringComparison.Ordinal);
        Assert.Contains("\"xiTerms\":[{\"time\":0,\"xi\":0.3},", json, StringComparison.Ordinal);
        Assert.Equal(Heston, ModelJson.Parse(Encoding.UTF8.GetBytes(json)).Value!.Variance);
    }

    [Theory]
    [InlineData(0.1, 0.5, 0.2)]
    [InlineData(0, 0, 0.2)]
    [InlineData(0, 0.5, -0.2)]
    public void Terms_that_do_not_rise_from_zero_or_are_negative_are_refused(double first, double second, double xi)
    {
        var variance = Heston with { XiTerms = [new(first, 0.3), new(second, xi)] };

        var read = ModelJson.Parse(ModelJson.Serialize(ExactModels.Read("heston-2cir") with { Variance = variance }));

        Assert.Contains("variance.xiTerms", read.Failure?.Message, StringComparison.Ordinal);
    }

    /// <summary>Lewis's formula, by the midpoint rule.</summary>
    private static double ExactVol(HestonParameters heston, double strike)
    {
        const double spacing = 0.125;
        const int frequencies = 1900;
        var integral = Enumerable.Range(0, frequencies).Select(k => (k + 0.5) * spacing).Sum(u =>
            Complex.Exp(LogMoment(heston, new(0.5, u)) - new Complex(0, u * strike)).Real / (u * u + 0.25));
        var call = 1 - Math.Exp(0.5 * strike) * integral * spacing / Math.PI;
        return Black.ImpliedDeviation(strike, call - Math.Max(0, 1 - Math.Exp(strike)), Width);
    }

    /// <summary>ln E[e^(wy)] = A + B v₀, with B′ = ½(w² − w) + (ρξw − κ)B + ½ξ²B², by the midpoint method.</summary>
    private static Complex LogMoment(HestonParameters heston, Complex w)
    {
        const int steps = 400;
        const double dt = Years / steps;
        Complex a = 0, b = 0;
        for (var n = steps; n > 0; n--)
        {
            var xi = heston.XiTerms?.Last(term => term.Time < (n - 0.5) * dt).Xi ?? heston.Xi;
            Complex Slope(Complex at) =>
                0.5 * (w * w - w + xi * xi * at * at) + (heston.Rho * xi * w - heston.Kappa) * at;
            var middle = b + 0.5 * dt * Slope(b);
            a += dt * heston.Kappa * heston.Theta * middle;
            b += dt * Slope(middle);
        }
        return a + b * heston.V0;
    }
}

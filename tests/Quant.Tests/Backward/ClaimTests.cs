using CsCheck;
using LsvStream.Domain.Models;
using LsvStream.Quant.Backward;
using LsvStream.Quant.Backward.Response;
using LsvStream.Quant.Backward.Valuing;
using LsvStream.Quant.Claims;
using MathNet.Numerics.Distributions;
using static LsvStream.Quant.Tests.Pricing.BlackScholesFormulas;
using static LsvStream.Quant.Tests.Pricing.PricingModels;
using Barrier = LsvStream.Quant.Claims.Barrier;

namespace LsvStream.Quant.Tests.Backward;

/// <summary>Windows, payments at the touch, the rates' nodes and the forward pass, on bare claims.</summary>
public sealed class ClaimTests
{
    private static readonly TerminalPayoff Cash = TerminalPayoff.Always(new(1, 0));

    [Fact]
    public void A_payment_at_the_touch_is_the_laplace_transform_of_the_first_passage()
    {
        var model = BlackScholes();
        var drift = DomesticRate - ForeignRate - Vol * Vol / 2;
        Gen.Select(Gen.Double[0.01, 3], Gen.Double[0.05, 2]).Seeded().Sample(
            (years, deviations) =>
            {
                var distance = deviations * Vol * Math.Sqrt(years);
                var barrier = new Barrier(Spot * Math.Exp(distance), new(1, 0), PaysAtTouch: true);
                var speed = Math.Sqrt(drift * drift + 2 * DomesticRate * Vol * Vol);
                double Term(double rate) => Math.Exp(distance * (drift - rate) / (Vol * Vol))
                    * Normal.CDF(0, Vol * Math.Sqrt(years), rate * years - distance);

                var solved = Solve(model, new(At(model, years), TerminalPayoff.Nothing, Upper: barrier));

                Assert.Equal(Term(speed) + Term(-speed), solved.Value, Math.Min(1e-4, solved.Error));
            },
            iter: 30,
            threads: 1);
    }

    [Fact]
    public void A_window_is_a_barrier_from_where_spot_stands_when_it_opens()
    {
        const double Level = 1.2;
        var model = BlackScholes();
        var window = new Barrier(Level, Opens: 100 / 365.0, Closes: 250 / 365.0);

        var solved = Solve(model, new(At(model, 1), Cash, window));

        var exact = Surviving(Spot, 100, opening => Surviving(opening, 150, _ => 1, lower: Level), from: Level);
        Assert.Equal(exact * Math.Exp(-DomesticRate * 115 / 365), solved.Value, 1e-4);
    }

    [Theory]
    [InlineData("gaussian-rates")]
    [InlineData("heston-2cir")]
    public void With_random_rates_vanillas_have_their_exact_vols_to_half_a_basis_point(string name)
    {
        var model = Exact(name);
        var quotes = model.Fit.Quotes.Where(quote => quote.Tenor is "2Y" or "5Y").ToList();
        var calls = quotes.Select(quote => Unit(
            "vanilla",
            $"'expiry':{Day((int)Math.Round(quote.Time * 365))},'optionType':'call','strike':{quote.Strike}"));

        var marks = model.Marks([.. calls]);

        Assert.NotEmpty(quotes);
        Assert.All(quotes.Zip(marks), both => Assert.Equal(both.First.MarketVol, both.Second.ImpliedVol!.Value, 5e-5));
    }

    [Fact]
    public void The_forward_pass_gives_the_change_that_solving_again_on_its_grid_finds()
    {
        static ModelDocument Model(double by) => Reference("heston-2cir") with
        {
            Correlation = new(-0.3, 0.12, 0.6),
            Variance = new(0.0094, 1.4, 0.0137, 0.3 * (1 + by), -0.4),
            Leverage = new(
                LeverageInterpolation.Linear,
                [new(0, [0.9, 1.13, 1.4], [1.3, 1 + by, 1.1]), new(1, [0.9, 1.4], [1.2 + 2 * by, 1 - by])]),
        };
        var model = Model(0);
        var solved = Solve(model, new(At(model, 4), Cash, new(0.9), new(1.5, new(0.5, 0), PaysAtTouch: true)));
        BackwardModel upper = BackwardModel.Of(Model(0.01)), lower = BackwardModel.Of(Model(-0.01));

        var summed = new ClaimResponses(solved.Model, [solved], new()).Difference(solved, upper, lower);

        var estimate = solved.Terms[0].Estimate!;
        var high = estimate.Nearby(estimate.Domain with { Model = upper })!;
        var low = estimate.Nearby(estimate.Domain with { Model = lower })!;
        BackwardSolver.Run([high, low], new());
        Assert.Equal(1, summed / (high.Value - low.Value), 0.003);
    }

    private static Settlement At(ModelDocument model, double years) =>
        new(years, model.Forward(years), model.Domestic.Curve.Discount(years));

    private static SolvedSum Solve(ModelDocument model, Claim claim)
    {
        var valuer = new ClaimValuer(new());
        var solved = valuer.Add(BackwardModel.Of(model), ClaimSum.Of(claim));
        valuer.Solve();
        return solved;
    }
}

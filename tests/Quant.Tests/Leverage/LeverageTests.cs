using LsvStream.Domain.Models;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.LocalVol;
using LsvStream.Quant.Particles;
using LsvStream.Quant.Pricing.Repricing;
using LsvStream.Quant.Simulation;
using LsvStream.Quant.Tests.Heston;
using MathNet.Numerics.Statistics;

namespace LsvStream.Quant.Tests.Leverage;

public sealed class LeverageTests
{
    private static readonly MoneynessGrid Grid = new(new Resolution(0).NodesASide);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void With_Gaussian_rates_the_particles_find_the_closed_form_term_and_the_constant_vol()
    {
        var model = ExactModels.Read("gaussian-rates");
        var (dynamics, spans) = (Dynamics.Of(model), TwoFactor(model));

        var rates = ParticleCalibration.Run(dynamics, Grid, spans, [], 65536, 1, Token);

        var gaussian = new GaussianRatesTerm(dynamics);
        var last = spans.SelectMany(span => span.Steps).Select(step => gaussian.Advance(step.Time)).ToList()[^1];
        var residuals = rates[^1].Term[^1][(Grid.Centre - 8)..(Grid.Centre + 9)].Select(term => RatesCorrection.TermUnit * (float)term);
        Assert.Equal(0, residuals.Average() / last, 0.02);

        // The local vol is flat in time between expiries, so the exact vol comes back on average over a span.
        var slices = PublishedSurface.Of(dynamics, Grid, spans, rates, model.Forward).Slices.TakeLast(spans[^1].Steps.Length);
        var variance = slices.Select(slice => slice.Values[slice.Values.Length / 2])
            .Zip(spans[^1].Steps, (vol, step) => vol * vol * step.Time.Length).Sum();
        Assert.Equal(1, Math.Sqrt(variance / spans[^1].Steps.Sum(step => step.Time.Length)) / model.Leverage.Slices[0].Values[0], 0.005);
    }

    [Fact]
    public void The_particles_give_the_same_bits_on_any_number_of_threads()
    {
        var model = ExactModels.Read("heston-2cir");
        var spans = TwoFactor(model);
        Half[] Run(int threads) =>
            [.. ParticleCalibration.Run(Dynamics.Of(model), Grid, spans, [], 8192, 1, Token, threads)
                .SelectMany(rates => rates.Term.Concat(rates.VarianceLift)).SelectMany(row => row)];

        Assert.Equal(Run(1), Run(8));
    }

    [Fact]
    public void The_reported_noise_is_the_spread_over_seeds()
    {
        var model = ExactModels.Read("heston-2cir");
        var (dynamics, spans) = (Dynamics.Of(model), TwoFactor(model));
        var lastSmile = model with { Fit = new() { Quotes = model.Fit.Quotes[^5..] } };

        // The same paths reprice every seed's model, so their own error drops out of the spread.
        var runs = Enumerable.Range(1, 12).Select(seed => ParticleCalibration.Run(dynamics, Grid, spans, [], 2048, seed, Token)).ToArray();
        var vols = runs.Select(rates => VanillaRepricer.Reprice(With(lastSmile, spans, rates), 8192, 1, null, Token)).ToArray();

        var spread = Math.Sqrt(Enumerable.Range(0, 5).Average(k => vols.Select(run => run[k].SimulatedVol).Variance()));
        Assert.InRange(spread / runs.SelectMany(rates => rates[^1].Noise).RootMeanSquare(), 0.6, 1.6);
    }

    [Fact]
    public void The_grid_check_finds_the_error_that_a_simulation_finds_in_a_wrong_leverage()
    {
        var model = ExactModels.Read("heston-2cir");
        model = model with { Domestic = model.Domestic with { Cir = null }, Foreign = model.Foreign with { Cir = null } };
        var spans = Array.ConvertAll(TwoFactor(model)[..3], span => span with
        {
            Steps = Array.ConvertAll(span.Steps, step => step with
            {
                EndVariance = [.. step.EndVariance.Select((v, k) => v * (1 + 0.02 * Grid.Nodes[k]))],
            }),
        });
        model = model with { Fit = new() { Quotes = model.Fit.Quotes[..15] } };

        var measured = GridCheck.Run(model.Variance, new(0), Grid, spans, time => Math.Log(model.Forward(time)), Token);

        // The check scales by 4/3 for the error that it shares with the first grid, and shares none of this one.
        var simulated = VanillaRepricer.Reprice(With(model, spans, []), 131072, 1, null, Token);
        Assert.True(simulated.Max(quote => Math.Abs(quote.ErrorBp)) > 3);
        Assert.All(measured.SelectMany(errors => errors).Zip(simulated), both =>
            Assert.Equal(both.Second.ErrorBp, 0.75e4 * both.First, 0.3 + 3 * both.Second.StandardErrorBp));
    }

    private static ModelDocument With(ModelDocument model, TwoFactorSpan[] spans, RatesCorrection[] rates) => model with
    {
        Leverage = new(
            LeverageInterpolation.CubicSpline, PublishedSurface.Of(Dynamics.Of(model), Grid, spans, rates, model.Forward).Slices),
    };

    private static TwoFactorSpan[] TwoFactor(ModelDocument model)
    {
        var targets = SmileCompletion.Targets(ExactModels.Smiles(model));
        var density = new AdiDensity(model.Variance, Grid, targets[0].Time, targets[^1].Time, 24);
        var solver = new TwoFactorCalibration(model.Variance, new(0), Grid, density);
        var localVol = LocalVolSurface.Fit(targets);
        return solver.Run(localVol, [.. solver.Run(localVol, null, [], Token).Select(TwoFactorCalibration.Predictor)], [], Token);
    }
}

using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.Particles;
using LsvStream.Quant.Pricing.Repricing;
using LsvStream.Quant.Simulation;
using LsvStream.Quant.Tests.Heston;
using LsvStream.Quant.Tests.Leverage;
using MathNet.Numerics.Statistics;

namespace LsvStream.Quant.Tests.Particles;

public sealed class ParticleTests
{
    private static readonly ModelDocument Model = ExactModels.Read("heston-2cir");
    private static readonly Dynamics Dynamics = Dynamics.Of(Model);
    private static readonly TwoFactorSpan[] Spans = Solved.TwoFactor(Model);

    [Fact]
    public void The_particles_give_the_same_bits_on_any_number_of_threads()
    {
        static Half[] Run(int threads) =>
        [
            .. Solved.Rates(Dynamics, Spans, 4096, seed: 1, threads)
                .SelectMany(rates => rates.Term.Concat(rates.VarianceLift))
                .SelectMany(row => row),
        ];

        Assert.Equal(Run(1), Run(8));
    }

    [Fact]
    public void The_reported_noise_is_the_spread_over_seeds()
    {
        var runs = Enumerable.Range(1, 12).Select(seed => Solved.Rates(Dynamics, Spans, 1024, seed)).ToArray();

        // The same paths reprice every seed's model, so their own error drops out of the spread.
        var vols = Array.ConvertAll(runs, LastVols);

        var variance = Enumerable.Range(0, vols[0].Length).Average(k => vols.Select(run => run[k]).Variance());
        Assert.InRange(Math.Sqrt(variance) / runs.SelectMany(rates => rates[^1].Noise).RootMeanSquare(), 0.6, 1.6);
    }

    [Fact]
    public void Half_precision_costs_a_vol_next_to_nothing()
    {
        var rates = Solved.Rates(Dynamics, Spans, 1024);
        static Half[][] Moved(Half[][] rows, Converter<Half, Half> move) =>
            Array.ConvertAll(rows, row => Array.ConvertAll(row, move));

        // Every entry is out by twice the worst rounding, and all in the direction that raises the vols.
        var worst = Array.ConvertAll(rates, stored => stored with
        {
            Term = Moved(stored.Term, Half.BitIncrement),
            VarianceLift = Moved(stored.VarianceLift, Half.BitDecrement),
        });

        Assert.All(LastVols(worst).Zip(LastVols(rates)), both => Assert.InRange(both.First - both.Second, 1e-8, 5e-6));
    }

    [Fact]
    public void The_measured_error_of_a_floored_leverage_is_what_a_simulation_finds()
    {
        // The smile has too little variance for rates this volatile, so the floor binds in the last years.
        var model = Model with
        {
            Domestic = Model.Domestic with { Cir = new(0.2, 0.05, 0.2, 0.075) },
            Correlation = new(),
        };
        var rates = Solved.Rates(Dynamics.Of(model), Spans, 32768);

        var simulated = Reprice(Solved.Published(model, Spans, rates), 65536);

        Assert.InRange(rates[^1].FloorError.Max(), 10e-4, 1);
        Assert.All(rates[^1].FloorError.Zip(simulated), both =>
            Assert.Equal(both.Second.ErrorBp, 1e4 * both.First, 0.15e4 * both.First + 3 * both.Second.StandardErrorBp));
    }

    [Fact]
    public void A_lift_at_its_limit_is_reported_with_its_probability()
    {
        var rates = Solved.Rates(Dynamics, Spans, 1024);
        Assert.InRange(Solved.Surface(Model, Spans, rates).ClampedMass.Max(), 0, 1e-4);
        var step = Spans[^1].Steps[0];

        rates[^1].VarianceLift[0][Solved.Grid.Centre] = RatesCorrection.Stored(-2, RatesCorrection.LiftUnit(step.Time));

        Assert.Equal(step.EndMass[Solved.Grid.Centre], Solved.Surface(Model, Spans, rates).ClampedMass[^1], 1e-4);
    }

    private static double[] LastVols(RatesCorrection[] rates) =>
        [.. Reprice(Solved.Published(Model, Spans, rates), 8192).Select(quote => quote.SimulatedVol)];

    private static ImmutableArray<RepricedQuote> Reprice(ModelDocument model, int paths)
    {
        var lastSmile = model with { Fit = new() { Quotes = model.Fit.Quotes[^5..] } };
        return VanillaRepricer.Reprice(lastSmile, paths, 1, null, TestContext.Current.CancellationToken);
    }
}

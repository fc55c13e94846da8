using LsvStream.Domain.Models;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.LocalVol;
using LsvStream.Quant.Particles;
using LsvStream.Quant.Particles.Twin;
using LsvStream.Quant.Tests.Leverage;

namespace LsvStream.Quant.Tests.Particles;

public sealed class GaussianRatesTests
{
    private static readonly double[] Expiries = [0.25, 1, 3, 5, 7, 10];
    private static readonly GaussianRates Correlated = new(0.1, new(-0.3, 0.2, 0.4));

    /// <summary>At ten years these rates give nine tenths of spot's local variance.</summary>
    private static readonly GaussianRates Dominant = new(0.03, new());

    [Fact]
    public void The_Gaussian_rates_term_is_Vasiceks()
    {
        var gaussian = new GaussianRatesTerm(Correlated.Dynamics);

        Assert.All(Steps(Correlated), step =>
        {
            Assert.Equal(Correlated.Term(step.Middle), gaussian.Advance(step), 2e-5);
            Assert.Equal(Correlated.Term(step.End), gaussian.AtEnd, 2e-5);
        });
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 0)]
    [InlineData(true, 0.15)]
    public void The_twins_grid_gives_Vasiceks_term_at_every_strike_whatever_the_variance(bool isDomestic, double xi)
    {
        // With one rate, no leverage and no correlation, ln S is a Heston process plus an independent Gaussian.
        const double kappa = 0.1, vol = 0.01, years = 10;
        var rate = new CirParameters(1, kappa, 1, vol);
        var heston = new HestonParameters(0.006, 1, 0.006, xi, -0.3);
        var dynamics = new Quant.Simulation.Dynamics(heston, isDomestic ? rate : null, isDomestic ? null : rate, new());
        var grid = new MoneynessGrid(48);
        var twin = new TwinDensity(heston, grid, VarianceGrid.Nodes(heston, 1, years, 16), highestMoment: 5);
        double[] ones = [.. grid.Nodes.Select(_ => 1.0)];

        foreach (var step in TwinRate.Over(dynamics, Steps(Correlated with { SpotVol = 0.08, Correlation = new() })))
            twin.Advance(step, ones);

        // The factor's vol follows its forward, which falls by half a percent in ten years.
        var exact = -Math.Pow(vol * (1 - Math.Exp(-kappa * years)) / kappa, 2);
        var quoted = twin.Term.Where((_, k) => Math.Abs(grid.Nodes[k]) < 1.5);
        Assert.All(quoted, term => Assert.Equal(1, term / exact, 0.01));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_published_leverage_has_the_exact_variance_at_every_expiry(bool ratesDominate)
    {
        var model = ratesDominate ? Dominant : Correlated;
        var (spans, rates) = Calibrate(model);

        var surface = PublishedSurface.Of(model.Dynamics, Solved.Grid, spans, rates, _ => 1);

        // A flat leverage leaves the model Gaussian, so its variance is a sum over the steps.
        var slices = new Queue<LeverageSlice>(surface.Slices);
        List<(double Time, double Change)> jumps = [];
        double variance = 0;
        foreach (var (span, correction) in spans.Zip(rates))
        {
            foreach (var step in span.Steps)
            {
                var vol = MeanVol(slices.Dequeue(), step);
                jumps.Add((step.Time.Start, vol - jumps.Sum(jump => jump.Change)));
                var crossTerm = jumps.Sum(jump => jump.Change * model.TermPerSpotVol(step.Time.Middle - jump.Time));
                var ofRates = (model with { SpotVol = 0 }).Term(step.Time.Middle) + crossTerm;
                variance += (vol * vol - ofRates) * step.Time.Length;
            }
            var target = span.LocalVol.Target;
            Assert.Equal(target.Vols[0], Math.Sqrt(variance / target.Time), 0.2e-4 + 3 * correction.Noise[2]);
        }
    }

    [Fact]
    public void The_variance_keeps_pace_with_rates_that_would_floor_the_leverage_late_in_a_span()
    {
        var (spans, rates) = Calibrate(Dominant);

        var surface = PublishedSurface.Of(Dominant.Dynamics, Solved.Grid, spans, rates, _ => 1);

        var last = spans[^1].Steps;
        Assert.True(last[^1].LocalVariance[Solved.Grid.Centre] + Dominant.Term(Expiries[^1]) < 0);
        Assert.InRange(surface.NearestFloor[^1], 2, double.PositiveInfinity);
        Assert.All(
            surface.Slices.TakeLast(last.Length).Zip(last, MeanVol),
            vol => Assert.Equal(1, vol / Dominant.SpotVol, 0.03));
    }

    [Fact]
    public void The_twins_series_is_long_enough_for_a_skewed_leverage_under_dominant_rates()
    {
        var heston = Dominant.Dynamics.Variance;
        var grid = new MoneynessGrid(24);
        var rates = TwinRate.Over(Dominant.Dynamics, Steps(Dominant));
        double[] leverage = [.. grid.Nodes.Select(z => Dominant.SpotVol * (1 - 0.6 * Math.Tanh(z)))];
        double[] QuotedTerms(int highestMoment)
        {
            var twin = new TwinDensity(heston, grid, VarianceGrid.Nodes(heston, 1, 10, 16), highestMoment);
            Array.ForEach(rates, rate => twin.Advance(rate, leverage));
            return [.. twin.Term.Where((_, k) => Math.Abs(grid.Nodes[k]) < 1.5)];
        }

        var converged = QuotedTerms(14);
        double Error(int highestMoment) => MathNet.Numerics.Distance.Euclidean(QuotedTerms(highestMoment), converged);

        // Stopping at the second moment costs a ten-year smile 3 bp.
        Assert.InRange(Error(TwinSolution.HighestMoment(rates)), 0, Error(2) / 10);
    }

    /// <summary>The root of the slice's mean square, by the probability of each node.</summary>
    private static double MeanVol(LeverageSlice slice, TwoFactorStep step)
    {
        var values = Array.ConvertAll(Solved.Grid.At(step.Time.MiddleWidth), Math.Exp);
        Numerics.Spline.Resample(slice.Spots.AsSpan(), slice.Values.AsSpan(), values, values);
        return Math.Sqrt(values.Zip(step.EndMass, (value, mass) => mass * value * value).Sum());
    }

    private static (TwoFactorSpan[] Spans, RatesCorrection[] Rates) Calibrate(GaussianRates model)
    {
        var spans = Solved.TwoFactor(model.Dynamics.Variance, Array.ConvertAll(Expiries, model.Target));
        return (spans, Solved.Rates(model.Dynamics, spans, 16384));
    }

    private static TimeStep[] Steps(GaussianRates model)
    {
        ExpiryTarget[] targets = Array.ConvertAll(Expiries, model.Target);
        var steps = targets.SelectMany((target, i) => new Resolution(0).Steps(target, i > 0 ? targets[i - 1] : null));
        return [.. steps.Select(model.Exact)];
    }
}

using LsvStream.Domain.Models;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.LocalVol;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Tests.Particles;

/// <summary>Black–Scholes with two Vasicek rates, in closed form.</summary>
internal sealed record GaussianRates(double SpotVol, Correlations Correlation)
{
    private const double DomesticKappa = 0.05, DomesticVol = 0.011, ForeignKappa = 0.2, ForeignVol = 0.009;

    /// <summary>A square-root factor this far from zero is Gaussian to a few parts in a thousand.</summary>
    private const double Level = 4;

    private static readonly double[] Deviations = [-1.28, -0.67, 0, 0.67, 1.28];

    public Dynamics Dynamics => new(
        HestonParameters.Constant,
        new(Level, DomesticKappa, Level, DomesticVol / Math.Sqrt(Level)),
        new(Level, ForeignKappa, Level, ForeignVol / Math.Sqrt(Level)),
        Correlation);

    /// <summary>−2 Cov(δᵈ − δᶠ, ln S): spot's own variance less the squared vol of the forward to that time.</summary>
    public double Term(double time)
    {
        var domestic = DomesticVol * (1 - Math.Exp(-DomesticKappa * time)) / DomesticKappa;
        var foreign = ForeignVol * (1 - Math.Exp(-ForeignKappa * time)) / ForeignKappa;
        var ofRates = domestic * domestic + foreign * foreign - 2 * Correlation.DomesticForeign * domestic * foreign;
        return -ofRates - 2 * SpotVol * (Correlation.SpotDomestic * domestic - Correlation.SpotForeign * foreign);
    }

    /// <summary>What a unit of spot vol adds to the term, <paramref name="years"/> after it set in.</summary>
    public double TermPerSpotVol(double years) =>
        (this with { SpotVol = 1 }).Term(years) - (this with { SpotVol = 0 }).Term(years);

    /// <summary>The implied σ√T.</summary>
    public double Width(double time) =>
        Math.Sqrt(MathNet.Numerics.Integrate.GaussLegendre(t => SpotVol * SpotVol - Term(t), 0, time, 16));

    public ExpiryTarget Target(double time)
    {
        var width = Width(time);
        var vols = Array.ConvertAll(Deviations, _ => width / Math.Sqrt(time));
        return new(time, width, Array.ConvertAll(Deviations, z => z * width), vols, 0, vols.Length);
    }

    /// <summary>The same steps with the exact widths at their ends.</summary>
    public TimeStep Exact(TimeStep step) => new(step.Start, step.End, Width(step.Start), Width(step.End));
}

using System.Runtime.CompilerServices;
using LsvStream.Domain.Models;
using LsvStream.Quant.ShortRates;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Backward.Rates;

/// <summary>Moments of the CIR factors d and f, and of X = ∫(d − f) dt, under an expiry's forward measure.</summary>
/// <remarks>
/// That measure takes the discounting out of a payment at the expiry T. It adds ξ²B(t) to the domestic mean reversion,
/// and −B(t) times its covariance with d to the drift of everything else, where B is the bond's slope to T. The
/// moments follow ordinary differential equations, exact but for the means of √d and √f. W is spot's Brownian motion.
/// </remarks>
internal sealed class RateMoments
{
    /// <summary>The longest step, in mean-reversion times, that keeps the mean of X within a millionth.</summary>
    private const double LongestStep = 0.25;

    /// <summary>Keeps ratios defined while a factor is still zero.</summary>
    private const double Tiny = 1e-30;

    private static readonly CirParameters Still = new(0, 0, 0, 0);
    private readonly CirParameters d, f;
    private readonly Correlations correlation;
    private readonly double expiry;
    private State now;
    private double time;

    public RateMoments(Dynamics dynamics, double expiry)
    {
        d = dynamics.Domestic ?? Still;
        f = dynamics.Foreign ?? Still;
        correlation = dynamics.Correlation;
        this.expiry = expiry;
        now[MeanD] = d.G0;
        now[MeanF] = f.G0;
    }

    // Places in the state. A pair of letters is a covariance; Third and Fourth are cumulants.
    private const int MeanD = 0, MeanF = 1, MeanX = 2, DD = 3, FF = 4, DF = 5, DX = 6, FX = 7, XX = 8;
    private const int DW = 9, FW = 10, IntegralDW = 11, IntegralFW = 12, BondW = 13, RootTilt = 14;
    private const int ThirdD = 15, ThirdF = 16, ThirdCross = 17, FourthD = 18, FourthF = 19, Size = 20;

    /// <summary>Carries the moments on to a later time, and gives those that the solver needs.</summary>
    public RateLaw At(double later)
    {
        var speed = Math.Max(d.Kappa + 2 * d.Xi, f.Kappa + f.Xi);
        var steps = later > time ? Math.Max(1, (int)Math.Ceiling((later - time) * speed / LongestStep)) : 0;
        for (var left = steps; left > 0; left--)
            Advance((later - time) / left);
        return new(
            Variance: Math.Max(0, now[DD] + now[FF] - 2 * now[DF]),
            ThirdCumulant: now[ThirdD] - now[ThirdF] + now[ThirdCross],
            FourthCumulant: now[FourthD] + now[FourthF],
            IntegralMean: now[MeanX] + CirBond.LogPrice(d, time) - CirBond.LogPrice(f, time),
            IntegralVariance: now[XX],
            IntegralOnSpot: now[IntegralDW] - now[IntegralFW],
            QuantoResponse: now[IntegralFW],
            BondOnSpot: now[BondW],
            SpotCovarianceTilt: now[RootTilt],
            BondOnDifference: BondSlope(time) * (now[DD] - now[DF]));
    }

    /// <summary>E[√g], to second order in g's spread.</summary>
    private static double MeanRoot(double mean, double variance) =>
        mean > 0 ? mean / Math.Sqrt(mean + 0.25 * Math.Max(0, variance) / mean) : 0;

    private double BondSlope(double at) => CirBond.Slope(d, Math.Max(0, expiry - at));

    /// <summary>One step of the classical Runge–Kutta rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(double dt)
    {
        var middleSlope = BondSlope(time + 0.5 * dt);
        var first = Derivative(now, BondSlope(time));
        var second = Derivative(now.Plus(first, 0.5 * dt), middleSlope);
        var third = Derivative(now.Plus(second, 0.5 * dt), middleSlope);
        var fourth = Derivative(now.Plus(third, dt), BondSlope(time + dt));
        for (var k = 0; k < Size; k++)
            now[k] += dt / 6 * (first[k] + 2 * (second[k] + third[k]) + fourth[k]);
        time += dt;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private State Derivative(in State at, double bondSlope)
    {
        double xiD2 = d.Xi * d.Xi, xiF2 = f.Xi * f.Xi;
        double kappaD = d.Kappa + xiD2 * bondSlope, kappaF = f.Kappa;
        double perMeanD = 1 / Math.Max(at[MeanD], Tiny), perMeanF = 1 / Math.Max(at[MeanF], Tiny);
        double volD = d.Xi * MeanRoot(at[MeanD], at[DD]), volF = f.Xi * MeanRoot(at[MeanF], at[FF]);
        double spotD = correlation.SpotDomestic * volD, spotF = correlation.SpotForeign * volF;
        var joint = correlation.DomesticForeign * volD * volF;
        joint *= 1 + Math.Clamp(0.25 * at[DF] * perMeanD * perMeanF, -1, 1);
        double differenceD = at[DD] - at[DF], differenceF = at[DF] - at[FF];

        var rate = default(State);
        rate[MeanD] = d.Kappa * d.Theta - kappaD * at[MeanD];
        rate[MeanF] = f.Kappa * f.Theta - kappaF * at[MeanF] - bondSlope * joint;
        rate[MeanX] = at[MeanD] - at[MeanF];
        rate[DD] = xiD2 * at[MeanD] - 2 * kappaD * at[DD];
        rate[FF] = xiF2 * at[MeanF] - 2 * kappaF * at[FF];
        rate[DF] = joint - (kappaD + kappaF) * at[DF];
        rate[DX] = differenceD - kappaD * at[DX];
        rate[FX] = differenceF - kappaF * at[FX];
        rate[XX] = 2 * (at[DX] - at[FX]);
        rate[DW] = spotD - kappaD * at[DW];
        rate[FW] = spotF - kappaF * at[FW];
        rate[IntegralDW] = at[DW];
        rate[IntegralFW] = at[FW];
        rate[BondW] = bondSlope * spotD;
        rate[RootTilt] = 0.5 * (spotD * perMeanD * differenceD - spotF * perMeanF * differenceF);
        rate[ThirdD] = 3 * (xiD2 * at[DD] - kappaD * at[ThirdD]);
        rate[ThirdF] = 3 * (xiF2 * at[FF] - kappaF * at[ThirdF]);
        var crossSource = (xiF2 - xiD2) * at[DF] - joint * (perMeanD * differenceD + perMeanF * differenceF);
        rate[ThirdCross] = 3 * (crossSource - 0.5 * (kappaD + kappaF) * at[ThirdCross]);
        rate[FourthD] = 6 * xiD2 * at[ThirdD] - 4 * kappaD * at[FourthD];
        rate[FourthF] = 6 * xiF2 * at[ThirdF] - 4 * kappaF * at[FourthF];
        return rate;
    }

    [InlineArray(Size)]
    private struct State
    {
        private double first;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly State Plus(in State rate, double dt)
        {
            var sum = default(State);
            for (var k = 0; k < Size; k++)
                sum[k] = this[k] + dt * rate[k];
            return sum;
        }
    }
}

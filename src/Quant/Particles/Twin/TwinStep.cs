using System.Runtime.CompilerServices;
using LsvStream.Quant.ShortRates;
using LsvStream.Quant.Simulation;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Particles.Twin;

/// <summary>
/// Moves twins over a step, by the scheme of <see cref="SdeStep"/>, so that the two share their bias.
/// </summary>
internal sealed class TwinStep
{
    private readonly float onSpot, onDomestic, onForeign;
    private readonly float pull, level, memory, integralAtZero, halfDt, domesticShare, drift;

    public TwinStep(TwinRate rate, RateLoadings loadings)
    {
        var dt = rate.Time.Length;
        var deviation = rate.Vol * Math.Sqrt(MeanReversion.DecayedTime(2 * rate.Reversion, dt));
        double Loading(float domestic, float foreign) => rate.OnDomestic * domestic + rate.OnForeign * foreign;
        onSpot = (float)(deviation * Loading(loadings.DomesticOnSpot, loadings.ForeignOnSpot));
        onDomestic = (float)(deviation * Loading(loadings.DomesticOwn, loadings.ForeignOnDomestic));
        onForeign = (float)(deviation * Loading(0, loadings.ForeignOwn));

        var decayed = MeanReversion.DecayedTime(rate.Reversion, dt);
        var push = rate.DomesticShare * rate.VarianceAt(rate.Time.Middle);
        pull = (float)(rate.Reversion * decayed);
        level = (float)(push * decayed);
        memory = (float)decayed;
        integralAtZero = (float)(0.5 * push * decayed * dt);
        halfDt = (float)(0.5 * dt);
        domesticShare = (float)rate.DomesticShare;
        drift = (float)(rate.Drift * dt);
    }

    /// <summary>Moves spot, and X, which the block keeps as its domestic factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(SpotBlock twins, VarianceBlock moved, LeverageTable leverage, StepNormals normals, float sign)
    {
        SdeStep.Diffuse(twins, moved, leverage);
        Floats[] x = twins.DomesticFactor, y = twins.LogMoneyness, logDiscount = twins.LogDiscount;
        Floats[] zSpot = normals.Spot, zDomestic = normals.Domestic, zForeign = normals.Foreign;
        Floats spot = All(onSpot), domestic = All(sign * onDomestic), foreign = All(sign * onForeign);
        for (var i = 0; i < x.Length; i++)
        {
            var innovation = MulAdd(spot, zSpot[i], MulAdd(domestic, zDomestic[i], foreign * zForeign[i]));
            var integral = MulAdd(innovation, All(halfDt), MulAdd(x[i], All(memory), All(integralAtZero)));
            x[i] += MulAdd(x[i], All(-pull), All(level)) + innovation;
            y[i] += integral + All(drift);
            logDiscount[i] -= integral * domesticShare;
        }
    }
}

using LsvStream.Domain.Models;
using LsvStream.Engine.State;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.LocalVol;
using LsvStream.Quant.Particles;
using LsvStream.Quant.Simulation;

namespace LsvStream.Engine.Planning;

/// <summary>Estimates the error in vol from using a rates correction on a market other than its own.</summary>
/// <remarks>
/// Each kind of move spoils a share of what the rates are worth. <c>lsv study --only status</c> measures the error by
/// running the particles before and after each kind, and sets it beside this estimate.
/// </remarks>
internal static class RatesDrift
{
    /// <summary>For a relative move in an expiry's whole smile.</summary>
    private const double LevelSensitivity = 0.25;

    /// <summary>For such a move against the previous expiry's.</summary>
    private const double SlopeSensitivity = 0.3;

    /// <summary>For a relative move of one vol against the rest of its smile.</summary>
    private const double ShapeSensitivity = 1.4;

    /// <summary>For a relative change in the time to expiry.</summary>
    private const double TimeSensitivity = 0.6;

    /// <summary>For a unit of <see cref="VarianceMove.OfGathered"/>.</summary>
    private const double GatheredSensitivity = 0.22;

    /// <summary>For a relative change in κ that ξ matches.</summary>
    private const double SpeedSensitivity = 0.03;

    /// <summary>For a unit of the variance's correlation with spot.</summary>
    private const double RhoSensitivity = 0.3;

    /// <summary>Of the change, in vol, that new short rates or correlations make to the Gaussian term.</summary>
    private const double RateSensitivity = 0.4;

    /// <summary>The same where that term is no guide: with very skewed rates, or a leverage on its floor.</summary>
    private const double UnguidedRateSensitivity = 1.2;

    /// <summary>The estimate for each expiry.</summary>
    public static double[] Of(RatesState state, ExpiryTarget[] targets, Dynamics dynamics)
    {
        var gaussianChange = GaussianChange(state.Dynamics with { Variance = dynamics.Variance }, dynamics, targets);
        var drifts = new double[targets.Length];
        var previousLevel = 0.0;
        foreach (var (i, baseline) in state.Baselines.Index())
        {
            var then = baseline.Target;
            var level = Math.Log(targets[i].Width / then.Width * Math.Sqrt(then.Time / targets[i].Time));
            var slope = i > 0 ? level - previousLevel : 0;
            var ofLevels = LevelSensitivity * Math.Abs(level) + SlopeSensitivity * Math.Abs(slope);
            var ofVariance = VarianceShare(state.Dynamics.Variance, dynamics.Variance, targets[i].Time);
            var ofShape = ShapeSensitivity * targets[i].MoveFrom(then, Math.Exp(level)) + ofVariance;
            var ofTime = TimeShare(then.Time, targets[i].Time);
            var ofRates = RateShare(baseline, dynamics) * gaussianChange[i];

            // The variance follows the smiles' shape, so those two add. The rest move apart from each other.
            var ofSmiles = (double.Hypot(ofLevels, ofShape) + ofTime) * baseline.Effect;
            drifts[i] = baseline.CarriedError + double.Hypot(ofSmiles, ofRates);
            previousLevel = level;
        }
        return drifts;
    }

    /// <summary>The share of the rates' effect that is spoilt when an expiry's time changes.</summary>
    public static double TimeShare(double then, double now) => TimeSensitivity * Math.Abs(now / then - 1);

    private static double VarianceShare(HestonParameters then, HestonParameters now, double expiry) => then == now
        ? 0
        : GatheredSensitivity * VarianceMove.OfGathered(then, now, expiry)
            + SpeedSensitivity * Math.Abs(Math.Log(now.Kappa / then.Kappa))
            + RhoSensitivity * Math.Abs(now.Rho - then.Rho);

    private static double RateShare(RatesBaseline baseline, Dynamics dynamics)
    {
        var floored = baseline.Correction.FloorError.Max(Math.Abs) / CalibrationPolicy.BasisPoint;
        var unguided = Math.Min(1, Math.Max(floored, dynamics.RateSkew));
        return double.Lerp(RateSensitivity, UnguidedRateSensitivity, unguided);
    }

    /// <summary>
    /// By expiry, in vol. Each rate is counted alone, and so is what the correlations add: the parts can cancel, but
    /// their errors do not.
    /// </summary>
    private static double[] GaussianChange(Dynamics then, Dynamics now, ExpiryTarget[] targets)
    {
        if (then == now)
            return new double[targets.Length];
        double[] ChangeIn(Func<Dynamics, Dynamics> part) => Change(part(then), part(now), targets);
        var whole = ChangeIn(sde => sde);
        var domestic = ChangeIn(sde => sde with { Foreign = null, Correlation = Correlations.None });
        var foreign = ChangeIn(sde => sde with { Domestic = null, Correlation = Correlations.None });
        var alone = domestic.Zip(foreign, (one, other) => Math.Abs(one) + Math.Abs(other));
        return [.. alone.Select((change, i) => change + Math.Abs(whole[i] - domestic[i] - foreign[i]))];
    }

    private static double[] Change(Dynamics then, Dynamics now, ExpiryTarget[] targets)
    {
        var before = new GaussianRatesTerm(then);
        var after = new GaussianRatesTerm(now);
        var changes = new double[targets.Length];
        var span = default(TimeStep);
        var variance = 0.0;
        foreach (var (i, target) in targets.Index())
        {
            span = new(span.End, target.Time, span.EndWidth, target.Width);
            variance += (after.Advance(span) - before.Advance(span)) * span.Length;
            changes[i] = 0.5 * variance / (target.Width * Math.Sqrt(target.Time));
        }
        return changes;
    }
}

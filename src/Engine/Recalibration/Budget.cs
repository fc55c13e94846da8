using LsvStream.Quant.LocalVol;

namespace LsvStream.Engine.Recalibration;

/// <summary>How the promised tolerance is shared out, and so when each expensive stage must run again. Errors are in vol.</summary>
internal sealed class Budget(double toleranceBp)
{
    /// <summary>A vol that moves by this share of itself in one tick means a cold start.</summary>
    public const double LargeMove = 0.2;

    /// <summary>The two-factor stage is checked again once a vol has moved by this share of itself.</summary>
    public const double GridDrift = 0.08;

    /// <summary>The most that the density's own at-the-money vol may differ from Dupire's, as a share of it.</summary>
    public const double MarginalGap = 0.02;

    /// <summary>Beyond this grid error in a vol, or this marginal gap, the density has broken down.</summary>
    public const double BrokenError = 0.01, BrokenGap = 0.1;

    /// <summary>The particles' error from the length of their steps and their smoothing, as a share of their effect.</summary>
    public const double ParticleBias = 0.005;

    /// <summary>The share of the steps' correction to the spot-rate covariance that may be wrong.</summary>
    public const double JensenDoubt = 0.25;

    /// <summary>The local vol aims off a target by at most this share of it.</summary>
    public const double MaxAim = 0.02;

    public const int MinParticles = 1 << 12, UsualParticles = 1 << 15, MaxParticles = 1 << 19;

    // The share of the rates' effect that a relative vol move changes: in an expiry's level, in that level against the previous
    // expiry's, and in the shape of its smile. These are the largest found by running the particles before and after moves.
    private const double LevelSensitivity = 0.25, SlopeSensitivity = 0.3, ShapeSensitivity = 1.4;

    public double Tolerance { get; } = toleranceBp * 1e-4;

    /// <summary>Grids are refined until their measured error is below this.</summary>
    public double GridError => 0.5 * Target;

    /// <summary>A measured error above this is cancelled by aiming off.</summary>
    public double KnownError => 0.2 * Target;

    /// <summary>Rates that are worth less than this in vol start with fewer than the usual particles.</summary>
    public double SmallEffect => 2 * Target;

    /// <summary>Particles are added until their typical standard error is below this.</summary>
    public double Noise => 0.15 * Target;

    // A looser promise does not buy a sloppier model.
    private double Target => Math.Min(Tolerance, 5e-4);

    /// <summary>The error at one expiry from applying the anchors' rates correction to another market.</summary>
    public static double RatesDrift(RatesAnchor[] anchors, Func<int, ExpiryTarget> now, int expiry)
    {
        double Level(int i) => Math.Log(now(i).Width / anchors[i].Target.Width);
        var (level, slope) = (Level(expiry), expiry > 0 ? Level(expiry) - Level(expiry - 1) : 0);
        var shape = now(expiry).MoveFrom(anchors[expiry].Target, Math.Exp(level));
        return (LevelSensitivity * Math.Abs(level) + SlopeSensitivity * Math.Abs(slope) + ShapeSensitivity * shape)
            * anchors[expiry].Correction.Effect.Max();
    }

    /// <summary>The particles run again once the drift passes this. There is no gain in holding it far below their own bias.</summary>
    public double RatesDriftLimit(RatesAnchor anchor) =>
        Math.Clamp(1.5 * ParticleBias * anchor.Correction.Effect.Max(), 0.12 * Target, 0.5 * Target);

    /// <summary>Heston parameters stand until their miss has grown this far: the leverage absorbs the difference.</summary>
    public static bool HasWorsened(double rmsBp, VarianceFit fit) =>
        !(rmsBp <= 1.25 * fit.RmsBp + 0.05 * 1e4 * Math.Sqrt(fit.Parameters.Theta));
}

using LsvStream.Quant;
using LsvStream.Quant.LocalVol;

namespace LsvStream.Calibrator.Recalibration;

/// <summary>How the promised tolerance is shared out, and so when each expensive stage must run again. Errors are in vol.</summary>
internal sealed class Budget(double toleranceBp)
{
    /// <summary>A vol that moves by this share of itself in one tick means a cold start.</summary>
    public const double LargeMove = 0.2;

    /// <summary>The two-factor stage is checked again once a vol has moved by this share of itself.</summary>
    public const double GridDrift = 0.08;

    /// <summary>The most that the density's own at-the-money vol may differ from Dupire's, as a share of it.</summary>
    public const double MarginalGap = 0.02;

    /// <summary>The particles' error from the length of their steps and their smoothing, as a share of their effect.</summary>
    public const double ParticleBias = 0.005;

    /// <summary>The local vol aims off a target by at most this share of it.</summary>
    public const double MaxAim = 0.02;

    public const int MinParticles = 1 << 12, UsualParticles = 1 << 15, MaxParticles = 1 << 19;

    // The share of a relative vol move by which the rates' effect changes, beyond what its Gaussian part carries over.
    private const double DriftSensitivity = 0.15;

    public double Tolerance { get; } = toleranceBp * 1e-4;

    /// <summary>Grids are refined until their measured error is below this.</summary>
    public double GridError => Knob.Of("GE", 0.5) * Target;

    /// <summary>A measured error above this is cancelled by aiming off.</summary>
    public double KnownError => 0.2 * Target;

    /// <summary>Rates that are worth less than this in vol start with fewer than the usual particles.</summary>
    public double SmallEffect => 2 * Target;

    /// <summary>Particles are added until their typical standard error is below this.</summary>
    public double Noise => Knob.Of("NO", 0.15) * Target;

    /// <summary>The particles run again once <see cref="RatesDrift"/> passes this.</summary>
    public double RatesDriftLimit => Knob.Of("RD", 0.08) * Target;

    // A looser promise does not buy a sloppier model.
    private double Target => Math.Min(Tolerance, 5e-4);

    /// <summary>The error from applying an anchor's rates correction to another market.</summary>
    public static double RatesDrift(RatesAnchor anchor, ExpiryTarget now) =>
        DriftSensitivity * now.MoveFrom(anchor.Target) * anchor.Correction.Effect.Max();

    /// <summary>Heston parameters stand until their miss has grown this far: the leverage absorbs the difference.</summary>
    public static bool HasWorsened(double rmsBp, VarianceFit fit) => !(rmsBp <= 1.25 * fit.RmsBp + 0.05 * 1e4 * Math.Sqrt(fit.Parameters.Theta));
}

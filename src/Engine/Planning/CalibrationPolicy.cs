namespace LsvStream.Engine.Planning;

/// <summary>
/// Every threshold of the calibrator: how the promised tolerance is shared out, and when a stage must run again.
/// Errors are in vol, so 1e-4 is a basis point. <c>docs/calibration.md</c> explains each.
/// </summary>
internal sealed class CalibrationPolicy(double toleranceBp)
{
    public const double BasisPoint = 1e-4;

    /// <summary>The variance is fitted to the smiles up to this many years, where barriers trade.</summary>
    public const double VarianceHorizon = 2;

    /// <summary>The rates may take this share of a span's lowest forward variance, and leave spot the rest.</summary>
    public const double RatesShare = 0.9;

    /// <summary>What they may take beyond that before their correlation is raised, in vol.</summary>
    public const double RatesOverdraft = BasisPoint;

    /// <summary>The correlation of the rates is not raised beyond this.</summary>
    public const double MaxCorrelation = 0.9;

    /// <summary>A whole surface that moves by this share of itself in one tick means a cold start.</summary>
    public const double LargeMove = 0.2;

    /// <summary>The grids are checked again once a vol has moved by this share of itself.</summary>
    public const double GridDriftLimit = 0.08;

    /// <summary>After this move, the last grid check or simulation no longer serves while it is renewed.</summary>
    public const double FarDrift = 2 * GridDriftLimit;

    /// <summary>A simulation is due again once the uncertainty that it settled has grown by this share.</summary>
    public const double UncertaintyGrowth = 0.25;

    /// <summary>The particles run early when a quote's bound has used this share of the tolerance.</summary>
    public const double CloseCall = 0.85;

    /// <summary>They never do for a drift under this share of its limit, as they would gain next to nothing.</summary>
    public const double MaterialDrift = 0.4;

    /// <summary>The share of the rates' effect that may be wrong at an expiry which the particles never saw.</summary>
    public const double UnseenExpiryShare = 0.05;

    /// <summary>A simulation takes its most paths unless this many times more would be needed to decide.</summary>
    public const double PathsOverreach = 4;

    /// <summary>The vol at which the bias of a steep leverage is stated. At others it is in proportion.</summary>
    public const double StepBiasVol = 0.15;

    /// <summary>A warm start may have this many times the grid error that a cold one settled for.</summary>
    public const double GridErrorGrowth = 1.5;

    /// <summary>The most that the density's own at-the-money vol may differ from Dupire's, as a share of it.</summary>
    public const double MarginalGap = 0.02;

    /// <summary>Beyond this grid error in a vol, the density has broken down.</summary>
    public const double BrokenError = 0.01;

    /// <summary>Beyond this marginal gap, the density has broken down.</summary>
    public const double BrokenGap = 0.1;

    /// <summary>The local vol aims off a target by at most this share of it.</summary>
    public const double MaxAim = 0.02;

    /// <summary>How often a cold start may aim again or add particles.</summary>
    public const int MaxRefinements = 3;

    /// <summary>The particles to start with where the rates hardly matter.</summary>
    public const int MinParticles = 1 << 12;

    /// <summary>The particles to start with elsewhere.</summary>
    public const int UsualParticles = 1 << 14;

    public const int MaxParticles = 1 << 19;

    /// <summary>The particles' error from their steps and their smoothing, as a share of the rates' effect.</summary>
    public const double ParticleBias = 0.005;

    /// <summary>Where the rates are worth over this share of a vol, that bias grows in proportion.</summary>
    public const double LargeEffect = 0.2;

    /// <summary>The share of the steps' correction to the spot-rate covariance that may be wrong.</summary>
    public const double JensenShare = 0.25;

    /// <summary>What the grid check cannot see, as a share of the vol: the Dupire grid and the first step.</summary>
    public const double UncheckedShare = 2e-4;

    /// <summary>The share of a measured grid or floor error that may itself be wrong.</summary>
    public const double MeasuredShare = 0.5;

    /// <summary>How many standard errors of a sampled figure are allowed for.</summary>
    public const double StandardErrors = 3;

    /// <summary>
    /// The drift, as a share of the rates' effect, at which the particles are due. The estimate is a bound, and about
    /// four times the error of an ordinary move, which is then lost in the particles' own bias.
    /// </summary>
    private const double DueDrift = 1.5 * ParticleBias;

    /// <summary>A looser promise than this does not buy a sloppier model.</summary>
    private const double LoosestTarget = 5 * BasisPoint;

    /// <summary>The shares of a fitted vol of variance to try in turn, until the density survives.</summary>
    public static IReadOnlyList<double> XiShares { get; } = [1, 0.5, 0.25, 0];

    /// <summary>What <c>ok</c> promises.</summary>
    public double Tolerance { get; } = toleranceBp * BasisPoint;

    /// <summary>Grids are refined until their measured error is below this.</summary>
    public double GridError => 0.5 * Target;

    /// <summary>Errors that were measured under one aim hold under another within this of it.</summary>
    public double SmallAim => 0.2 * Target;

    /// <summary>Rates that are worth less than this in vol start with fewer than the usual particles.</summary>
    public double SmallEffect => 16 * Target;

    /// <summary>Particles are added until their typical standard error is below this.</summary>
    public double Noise => 0.1 * Target;

    private double LeastRatesDriftLimit => 0.12 * Target;

    private double GreatestRatesDriftLimit => 0.5 * Target;

    private double Target => Math.Min(Tolerance, LoosestTarget);

    /// <summary>The particles run again once their drift passes this.</summary>
    /// <param name="effect">What the rates are worth in the expiry's vols.</param>
    public double RatesDriftLimit(double effect) =>
        Math.Clamp(DueDrift * effect, LeastRatesDriftLimit, GreatestRatesDriftLimit);
}

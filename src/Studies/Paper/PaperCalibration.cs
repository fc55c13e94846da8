using LsvStream.Domain.Markets;
using LsvStream.Domain.Models;
using LsvStream.Domain.Settings;
using LsvStream.Engine.Recalibration;
using LsvStream.Engine.Stages;
using LsvStream.Quant.LocalVol;
using LsvStream.Quant.Markets;
using LsvStream.Quant.PaperMethod;

namespace LsvStream.Studies.Paper;

/// <summary>
/// A market made ready for Algorithm 1, which takes the parameters, the local vol and the two-factor leverage as given.
/// </summary>
internal sealed class PaperCalibration
{
    private readonly ResolvedMarket market;
    private readonly ModelSettings settings;
    private readonly TwoFactorTwin twin;

    /// <summary>Throws a <c>FailureException</c> when the market cannot be calibrated.</summary>
    public PaperCalibration(
        MarketSnapshot snapshot, ModelSettings settings, TimeProvider clock, CancellationToken cancellation)
    {
        this.settings = settings;
        market = new MarketResolver(snapshot.Pair, settings).Resolve(snapshot.Quotes).Value;
        FastModel = Fast(snapshot, settings, clock, cancellation);
        Targets = SmileCompletion.Targets(market.Smiles);
        var solved = new TwoFactorStage(new(market, settings), new(clock), cancellation)
            .Cold(FastModel.Variance).Solved;
        twin = new(solved.Solver.Grid, solved.Spans);
    }

    /// <summary>What the service would publish for the market.</summary>
    public ModelDocument FastModel { get; }

    public ExpiryTarget[] Targets { get; }

    public static ModelDocument Fast(
        MarketSnapshot snapshot, ModelSettings settings, TimeProvider clock, CancellationToken cancellation) =>
        new PairCalibrator(snapshot.Pair, settings, new(), clock).Calibrate(snapshot, 1, cancellation).Value!;

    public ParticleResult Run(ParticleOptions options, IProgress<double>? progress, CancellationToken cancellation) =>
        new ParticleMethod(FastModel, twin, options).Run(progress, cancellation);

    /// <summary>The model to simulate. Its fit and status still speak of the fast path's leverage.</summary>
    public ModelDocument Draft(ParticleResult result) => FastModel with { Leverage = result.Leverage };

    /// <summary>
    /// The finished document. The method has no estimate of its own error, so fit and status come from the repricing.
    /// </summary>
    public ModelDocument Document(ParticleOptions options, ParticleResult result, FreshFit fit)
    {
        var maxLeverage = result.Leverage.Slices.Max(slice => slice.Values.Max());
        var model = Draft(result) with
        {
            Fit = FastModel.Fit with
            {
                Quotes = [.. fit.Quotes.Select(quote => quote.Quote with
                {
                    ModelVol = quote.SimulatedVol,
                    UncertaintyBp = FreshFit.Allowance * quote.StandardErrorBp,
                })],
                OkThrough = null,
                WorstBp = fit.WorstBp,
                MeanBp = fit.MeanBp,
                ExplosionTime = Quant.Heston.ExplosionTime.Of(FastModel.Variance, maxLeverage),
            },
        };
        var limit = settings.Calibration.ToleranceBp;
        var doubtful = model.Fit.Quotes.Count(
            quote => !(1e4 * Math.Abs(quote.ModelVol - quote.MarketVol) + quote.UncertaintyBp <= limit));
        List<ModelWarning> warnings = [.. market.Warnings, .. FastModel.Warnings.Where(IsOfParameters)];
        if (doubtful > 0)
            warnings.Insert(0, new(
                WarningCode.SimulationMiss,
                    $"A simulation cannot place {doubtful} of {fit.Quotes.Length} quotes within {limit:0.#} bp."));
        if (result.ClampedNodes > 0)
            warnings.Add(new(WarningCode.LeverageClamped,
                $"Noise or the rates took the leverage to a limit at {result.ClampedNodes} nodes."));
        var controls = options.Controls ? "with" : "without";
        return model with
        {
            ModelId = ModelIdentity.Of(model, model.Sequence),
            Status = doubtful == 0 ? ModelStatus.Ok : ModelStatus.Degraded,
            Warnings = [.. warnings],

            // With no recorded inputs or warm state, nothing mistakes this for a model that the fast path can
            // reproduce.
            Provenance = new()
            {
                Reason = $"Calibrated by the paper's Algorithm 1, {controls} control variates.",
                Seed = options.Seed,
                Particles = options.Count,
            },
        };
    }

    private static bool IsOfParameters(ModelWarning warning) => warning.Code
        is WarningCode.NoCaps or WarningCode.CapFit or WarningCode.CapDropped
        or WarningCode.CirBound or WarningCode.HestonBound
        or WarningCode.VarianceReduced or WarningCode.CorrelationImplied;
}

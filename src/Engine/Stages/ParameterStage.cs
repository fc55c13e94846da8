using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Domain.Settings;
using LsvStream.Engine.Recalibration;
using LsvStream.Quant.Heston;
using LsvStream.Quant.Markets;
using LsvStream.Quant.Simulation;

namespace LsvStream.Engine.Stages;

/// <summary>Fits the short rates, the variance and any correlation that the market forces.</summary>
/// <remarks>
/// Every fit starts from its prior and never from an earlier result, so the parameters are a function of the quotes
/// and the settings, bit for bit.
/// </remarks>
internal sealed class ParameterStage(CalibrationTask task, ShortRateCache cache, StageLog log)
{
    private readonly ModelSettings settings = task.Settings;

    public FittedParameters Fit(double xiShare, FittedParameters? previous)
    {
        var domestic = Rate(task.Market.Domestic, settings.Domestic, previous?.Domestic);
        var foreign = Rate(task.Market.Foreign, settings.Foreign, previous?.Foreign);
        var correlation = (task.IsHybrid ? settings.Pair.Correlation : null) ?? Correlations.None;
        var pinned = settings.Calibration.Model == ModelKind.Lv ? HestonParameters.Constant : settings.Pair.Variance;
        var variance = pinned is null ? Variance(domestic, foreign, correlation, previous) : null;
        var best = pinned ?? variance!.Fit.Parameters;
        var mixed = Mixed(best.WithXiScaled(xiShare));
        var dynamics = new Dynamics(mixed, domestic.Rate.Cir, foreign.Rate.Cir, correlation);

        List<ModelWarning> warnings = [.. domestic.Warnings, .. foreign.Warnings, .. variance?.Fit.Warnings ?? []];
        if (xiShare < 1)
            warnings.Add(XiWasCut(best.Xi, xiShare));
        if (settings.Pair.Correlation is null && domestic.Rate.IsRandom && foreign.Rate.IsRandom
            && log.Run(Stage.ShortRates, () => LeastCorrelation.Of(dynamics, task.Targets), StageAction.Skipped)
                is > 0 and var least)
        {
            dynamics = dynamics with { Correlation = new(DomesticForeign: least) };
            warnings.Add(CorrelationWasChosen(least));
        }
        return new(domestic, foreign, variance, xiShare, dynamics, [.. warnings]);
    }

    private FittedRate Rate(RateMarket market, CurrencySettings currency, FittedRate? previous)
    {
        if (!task.IsHybrid)
            return FittedRate.Deterministic;
        var rate = log.Run(
            Stage.ShortRates, () => FittedRate.For(market, currency.Cir, previous, cache), StageAction.Skipped);
        log.Note(Stage.ShortRates, rate.Action);
        return rate;
    }

    private FittedVariance Variance(
        FittedRate domestic, FittedRate foreign, Correlations correlation, FittedParameters? previous)
    {
        var smiles = task.NearSmiles;
        if (previous is { Variance: { } made } && previous.Domestic.Rate == domestic.Rate
            && previous.Foreign.Rate == foreign.Rate && AreSame(made.Smiles, smiles))
        {
            log.Note(Stage.Heston, StageAction.Reused);
            return made;
        }
        var maxRho = correlation.MaxSpotVariance;
        return new(smiles, log.Run(Stage.Heston, () => HestonFit.Fit(smiles, domestic.Rate, foreign.Rate, maxRho)));
    }

    private HestonParameters Mixed(HestonParameters heston)
    {
        if (task.Mixing is { } fitted)
            return fitted.ApplyTo(heston);
        if (settings.Pair.Mixing is not { } mixing)
            return heston;
        if (mixing.ByTenor.IsEmpty)
            return heston.WithXiScaled(mixing.Flat);

        // A tenor's mixing holds up to its expiry, and the last one's for ever.
        List<XiTerm> terms = [];
        var start = 0.0;
        foreach (var (tenor, share) in mixing.ByTenor)
        {
            if (terms.Count == 0 || start > terms[^1].Time)
                terms.Add(new(start, share * heston.Xi));
            start = task.Market.Smiles.FirstOrDefault(smile => smile.Tenor == tenor)?.Time ?? tenor.ApproximateYears;
        }
        return heston with { Xi = terms[0].Xi, XiTerms = [.. terms] };
    }

    private static bool AreSame(ImmutableArray<Smile> a, ImmutableArray<Smile> b) =>
        a.Length == b.Length
        && a.Zip(b, (one, other) => one.Time == other.Time && one.Points.SequenceEqual(other.Points)).All(same => same);

    private static ModelWarning XiWasCut(double xi, double share) => new(
        WarningCode.VarianceReduced,
        $"The variance's xi was cut from {xi:G3} to {share * xi:G3}, as the leverage broke down at the best fit.");

    private ModelWarning CorrelationWasChosen(double correlation) => new(
        WarningCode.CorrelationImplied,
        $"No correlation is set, and independent {task.Market.Pair.Domestic} and {task.Market.Pair.Foreign} rates "
        + $"would take too much of the smiles' variance, so domesticForeign was raised to {correlation:0.000}.");
}

using System.Collections.Immutable;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.Engine.Planning;
using LsvStream.Engine.Recalibration;
using LsvStream.Engine.State;
using LsvStream.Quant.Markets;
using LsvStream.Quant.Pricing.Repricing;
using LsvStream.Studies.Paper;
using static LsvStream.Studies.Paper.StudyTable;

namespace LsvStream.Studies.Status;

/// <summary>Measures, by simulation, each error that the status <c>ok</c> allows for by a constant.</summary>
/// <remarks>A constant is safe while the measured error stays under its allowance, beyond the noise.</remarks>
internal sealed class StatusStudy(string name, StudyMarket market)
{
    /// <summary>Not the seed of the particles, nor of the calibrator's own simulation.</summary>
    private const int Seed = 7;

    /// <summary>A model's own error needs this many times the paths of a difference on common ones.</summary>
    private const int PathsFactor = 8;

    /// <summary>The factors by which each wing's gap from the middle of its smile is widened.</summary>
    private static readonly double[] Steepenings = [1, 2, 3, 3.5];

    private readonly ImmutableArray<Quote> quotes = market.Snapshot.Quotes;

    private Calibration Base => field ??= RunOn(quotes, market.Settings).Cold();

    public static StudyResult Run(StudyMarket paper, StudyMarket stressed, IProgress<double> progress)
    {
        StatusStudy[] studies = [new("paper", paper), new("stress", stressed)];
        List<string[]> drift = [];
        foreach (var (k, study) in studies.Index())
        {
            drift.AddRange(study.Drift().Select(study.Row));
            progress.Report((k + 1.0) / (studies.Length + 1));
        }
        return new(
            [
                new("status-drift", "Carrying the rates correction across a move: the worst expiry, in bp of vol",
                    ["market", "move", "measured", "noise", "allowed"], [.. drift]),
                new("status-particles", "The particles' bias at the last expiry, in bp of vol",
                    ["market", "rates' effect", "mean miss", "worst miss", "noise", "allowed"],
                    [.. studies.Select(study => study.Bias())]),
                new("status-steepness", "Steep smiles under local vol: the worst quote, in bp of vol",
                    ["wings times", "miss", "noise", "allowed"], [.. Steepenings.Select(studies[0].Steepness)]),
            ],
            []);
    }

    /// <summary>Simulates the model with the old correction and with a new one, on the same paths.</summary>
    public IEnumerable<MeasuredDrift> Drift()
    {
        foreach (var move in MarketMove.All(Base.Task.Market.Smiles[^1].Tenor.ApproximateYears))
        {
            var run = RunOn([.. quotes.Select(quote => move.OfQuote?.Invoke(quote) ?? quote)], market.Settings);
            var parameters = run.Parameters(Base.State.XiShare, previous: null);
            parameters = parameters with { Dynamics = move.OfSde?.Invoke(Base.Dynamics) ?? Base.Dynamics };
            var rates = RatesRelayout.Onto(Base.State.Rates!, run.Task.Targets, Base.State.Grids.Resolution);
            var carried = run.Renew(parameters, Base.State with { Rates = rates }, Renewal.Grids);
            var renewed = run.Renew(parameters, carried.State, Renewal.Rates);

            var gaps = Misses(carried, market.Plan.Paths).Zip(
                Misses(renewed, market.Plan.Paths), (old, fresh) => Math.Abs(old.Bp - fresh.Bp));
            var estimates = carried.Assessment.Unsimulated.SelectMany(each => each);
            var (measured, estimate) = gaps.Zip(estimates).MaxBy(pair => pair.First);
            var allowed = estimate.Drift / CalibrationPolicy.BasisPoint;

            // Two runs of the particles share less of their noise the more the market has moved, and none on new steps.
            var noise = renewed.State.Rates!.Baselines[estimate.Expiry].Correction.Noise[estimate.Point];
            yield return new(move.Name, measured, NoiseBp: noise / CalibrationPolicy.BasisPoint, allowed);
        }
    }

    public string[] Bias()
    {
        var last = Base.Assessment.Unsimulated[^1];
        var misses = Misses(Base, PathsFactor * market.Plan.Paths)[^last.Length..];
        return
        [
            name,
            Cell(Base.State.Rates!.Baselines[^1].Effect / CalibrationPolicy.BasisPoint, decimals: 0),
            Cell(misses.Average(miss => miss.Bp)),
            Cell(misses.Max(miss => Math.Abs(miss.Bp))),
            Cell(misses.Max(miss => miss.NoiseBp)),
            Cell(misses.Max(miss => miss.AllowedBp)),
        ];
    }

    private string[] Row(MeasuredDrift drift) =>
        [name, drift.Move, Cell(drift.MeasuredBp), Cell(drift.NoiseBp), Cell(drift.AllowedBp)];

    private string[] Steepness(double factor)
    {
        var middles = quotes.OfType<FxVolQuote>().Where(vol => vol.Pillar == Pillar.Atm).ToDictionary(vol => vol.Tenor);
        Quote Steepened(Quote quote) => quote is FxVolQuote vol
            ? vol with { Vol = double.Lerp(IsSpread(vol) ? 0 : middles[vol.Tenor].Vol, vol.Vol, factor) }
            : quote;
        var settings = market.Settings with { Calibration = market.Settings.Calibration with { Model = ModelKind.Lv } };
        var calibration = RunOn([.. quotes.Select(Steepened)], settings).Cold();
        var worst = Misses(calibration, PathsFactor * market.Plan.Paths).MaxBy(miss => Math.Abs(miss.Bp))!;
        return [Cell(factor, decimals: 1), Cell(Math.Abs(worst.Bp)), Cell(worst.NoiseBp), Cell(worst.AllowedBp)];
    }

    private static bool IsSpread(FxVolQuote vol) => vol.Pillar.Kind is PillarKind.RiskReversal or PillarKind.Butterfly;

    private CalibrationRun RunOn(ImmutableArray<Quote> moved, ModelSettings settings)
    {
        var resolved = new MarketResolver(market.Snapshot.Pair, settings).Resolve(moved).Value;
        return new(new(resolved, settings), new(), new(market.Clock), market.Cancellation);
    }

    /// <summary>For each quote, the simulated vol less the calibrator's estimate.</summary>
    private Miss[] Misses(Calibration calibration, int paths) =>
    [
        .. VanillaRepricer.Reprice(ModelWriter.Write(calibration), paths, Seed, null, market.Cancellation)
            .Select(repriced => new Miss(
                (repriced.SimulatedVol - repriced.Quote.ModelVol) / CalibrationPolicy.BasisPoint,
                repriced.StandardErrorBp,
                repriced.Quote.UncertaintyBp)),
    ];

    private sealed record Miss(double Bp, double NoiseBp, double AllowedBp);
}

/// <summary>What carrying the rates correction across a move cost the worst quote, beside the estimate.</summary>
internal sealed record MeasuredDrift(string Move, double MeasuredBp, double NoiseBp, double AllowedBp);

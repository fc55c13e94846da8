using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Engine.Planning;
using LsvStream.Engine.Recalibration;
using LsvStream.Quant.Backward;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.LocalVol;
using LsvStream.Quant.Markets;

namespace LsvStream.Engine.Touches;

/// <summary>Measures how the touches depend on the mixing, term by term, with a leverage for each trial.</summary>
/// <remarks>
/// The trials have deterministic rates and the coarsest grids. Those move a price, which the corrections on the full
/// model take up, but hardly its sensitivities.
/// </remarks>
/// <param name="task">The market, which has touches.</param>
/// <param name="heston">The variance before mixing.</param>
/// <param name="cancellation">Stops the trials.</param>
internal sealed class TouchSurveyor(CalibrationTask task, HestonParameters heston, CancellationToken cancellation)
{
    /// <summary>A curve needs two points, however the density fares at them.</summary>
    private const int LeastTrials = 2;

    private readonly ImmutableArray<ResolvedTouch> touches = task.Market.Touches;
    private readonly LocalVolSpan[] localVol = LocalVolSurface.Fit(task.Targets);

    public TouchSurvey Survey()
    {
        var prior = task.Settings.Pair.Mixing?.First ?? 1;
        var mixing = TouchMixing.Flat(touches, prior);
        List<PriceCurve> curves = [];
        foreach (var (term, expiry) in mixing.Expiries.Index())
        {
            var own = touches.RemoveAll(touch => touch.Time != expiry);
            var found = Curves(mixing, term, own);
            curves.AddRange(found);
            CurveTarget[] targets = [.. found.Zip(own, (curve, touch) => new CurveTarget(curve, touch.Quote.Price))];
            mixing = mixing.From(term, TermFit.Mixing(targets, prior));
        }
        return new(touches, mixing, [.. curves], Slopes(mixing), prior);
    }

    private PriceCurve[] Curves(TouchMixing mixing, int term, ImmutableArray<ResolvedTouch> own)
    {
        var trials = Enumerable.Range(0, 1 + (int)(TouchPolicy.MaxMixing / TouchPolicy.SurveyStep))
            .Select(node => Try(mixing.From(term, node * TouchPolicy.SurveyStep), mixing.Expiries[term]))
            .TakeWhile((trial, node) => trial.IsSound || node < LeastTrials);
        var prices = TouchPrices.Under([.. trials.Select(trial => trial.Model)], own, cancellation);
        return [.. own.Select((_, touch) => new PriceCurve([.. prices.Select(row => row[touch])]))];
    }

    /// <summary>For each term but the last, the slope of every touch's price in its mixing.</summary>
    private double[][] Slopes(TouchMixing mixing)
    {
        if (mixing.Shares.Length == 1)
            return [];

        // Downwards where there is room, as the density is known to survive there.
        double[] bumps = [.. mixing.Shares.SkipLast(1).Select(
            share => share >= TouchPolicy.Bump ? -TouchPolicy.Bump : TouchPolicy.Bump)];
        var mixings = bumps.Select((bump, term) => mixing.With(term, mixing.Shares[term] + bump)).Append(mixing);
        var prices = TouchPrices.Under(
            [.. mixings.Select(each => Try(each, mixing.Expiries[^1]).Model)], touches, cancellation);
        double[] SlopesIn(double bump, int term) =>
            [.. prices[term].Zip(prices[^1], (moved, price) => (moved - price) / bump)];
        return [.. bumps.Select(SlopesIn)];
    }

    /// <summary>The two-factor model that fits the vanillas up to a time under a mixing.</summary>
    private Trial Try(TouchMixing mixing, double until)
    {
        var variance = mixing.ApplyTo(heston);
        var spans = localVol[..(1 + Array.FindIndex(task.Targets, target => target.Time >= until))];
        var resolution = new Resolution(Level: 0);
        var grid = new MoneynessGrid(resolution.NodesASide);
        var density = new AdiDensity(
            variance, grid, spans[0].Target.Time, spans[^1].Target.Time, resolution.VarianceNodes);
        var solver = new TwoFactorCalibration(variance, resolution, grid, density);
        var draft = solver.Run(spans, null, [], cancellation);
        var solved = solver.Run(spans, Array.ConvertAll(draft, TwoFactorCalibration.Predictor), [], cancellation);
        return new(
            TouchPrices.Model(task.Market, new(variance, null, null, Correlations.None), grid, solved, rates: []),
            IsSound: solved.All(span => Math.Abs(span.MarginalGap) <= CalibrationPolicy.MarginalGap));
    }

    private sealed record Trial(BackwardModel Model, bool IsSound);
}

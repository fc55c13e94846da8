using System.Collections.Immutable;
using System.Text.Json;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Risk;
using LsvStream.Domain.Settings;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Pricing.Marking;
using LsvStream.Quant.Pricing.Risk;

namespace LsvStream.Engine.Risk;

/// <summary>
/// One calculation of a book's risk: each bucket is a recalibration both ways, and the book's answer.
/// </summary>
internal sealed class RiskRun(
    ModelDocument model, NearbyModels nearby, Trade[] trades, RiskOptions options, CancellationToken cancellation)
{
    private static readonly ModelKind[] Kinds = [ModelKind.Lv, ModelKind.Lsv, ModelKind.Hybrid];
    private readonly PricingEffort effort = options.Pricer.Effort(cancellation);

    public RiskReport Report()
    {
        var units = options.Pricer.Value(model, trades, cancellation);
        Mark[] marks = [.. trades.Zip(units, new MarkWriter(model).Valued)];
        var book =
            new ValuedBook(model, trades, [.. units.Select((unit, k) => marks[k].Error is null ? unit.Value : null)]);

        var vols = Buckets(QuoteShift.Vols(nearby.Unmoved));
        var riskReversals = Buckets(QuoteShift.RiskReversals(nearby.Unmoved));
        var butterflies = Buckets(QuoteShift.Butterflies(nearby.Unmoved));
        var rates = Buckets([QuoteShift.Rates(model.Pair.Domestic), QuoteShift.Rates(model.Pair.Foreign)]);
        var hasPoints = model.Provenance!.Quotes.Any(quote => quote is FxForwardQuote);
        var carry = Buckets(hasPoints ? [QuoteShift.Carry(model, nearby.Settings)] : []);
        Bucket[] buckets = [.. rates, .. carry, .. vols, .. riskReversals, .. butterflies];
        var response = new BookResponse(book, effort);
        Measure(buckets, response);

        var allVols = Recalibrated(new(QuoteShift.AllVols(nearby.Unmoved)));
        var convexity = allVols.Models is { } pair ? VolConvexity.Of(book, nearby.Unmoved, pair, effort) : null;
        var points = allVols.Shift.Size / QuoteShift.VolPoint;
        var spot = new SpotRisk(book, effort);
        List<string> warnings = [.. buckets.Append(allVols).SelectMany(bucket => bucket.Warnings)];
        if (book.Units.Count(unit => unit is { Solved: null, Position.Future: not null }) is > 0 and var simulated)
        {
            var size = response.SweptPayoffs < simulated ? "can pass a fifth" : "is usually a few percent";
            warnings.Add(
                $"{simulated} of the trades are simulated. Their buckets, and so the totals, carry sampling noise, "
                + $"which {size} of a trade's risk. More paths lower it.");
        }
        var byKind = options.CompareModels ? Array.ConvertAll(Kinds, kind => Under(kind, marks, warnings)) : [];

        ImmutableArray<Sensitivity> Figures(Bucket[] of, int k) =>
            [.. of.Select(bucket => new Sensitivity(bucket.Shift.Name, Finite(trades[k].Size * bucket.Slopes?[k])))];
        ImmutableArray<TradeRisk> risks = [.. marks.Select((mark, k) => new TradeRisk
        {
            Mark = mark,
            Vega = Figures(vols, k),
            RiskReversal = Figures(riskReversals, k),
            Butterfly = Figures(butterflies, k),
            Vanna = Finite(trades[k].Size * convexity?[k]?.DeltaChange * RiskTotals.VannaMove * model.Spot / points),
            Volga = Finite(trades[k].Size * convexity?[k]?.SecondDifference / (points * points)),
            Rates = Figures(rates, k),
            Carry = Figures(carry, k).SingleOrDefault()?.Value,
            Ladder = spot.Ladder(k),
            Gaps = spot.Gaps(k),
            Models =
                [.. byKind.Select((other, i) => new ModelValue(Kinds[i], other?[k].Value, other?[k].StandardError))],
        })];
        return new()
        {
            Pair = model.Pair,
            ModelId = model.ModelId,
            ModelSequence = model.Sequence,
            ModelStatus = model.Status,
            AsOf = model.AsOf,
            Spot = model.Spot,
            Total = RiskTotals.Of(model.Pair, model.Spot, risks),
            Trades = risks,
            Warnings = [.. warnings.Distinct()],
        };
    }

    private static Bucket[] Buckets(ImmutableArray<QuoteShift> shifts) =>
        [.. shifts.Select(shift => new Bucket(shift))];

    /// <summary>Adding zero turns a short position's −0 into 0.</summary>
    private static double? Finite(double? figure) => figure is { } value && double.IsFinite(value) ? value + 0.0 : null;

    private void Measure(Bucket[] buckets, BookResponse response)
    {
        var done = 0;
        effort.Work.Run(buckets.Length, index =>
        {
            var bucket = Recalibrated(buckets[index]);
            var perUnit = bucket.Shift.Unit / (2 * bucket.Shift.Size);
            if (bucket.Models is { } pair)
                bucket.Slopes = Array.ConvertAll(response.Difference(pair), difference => difference * perUnit);
            bucket.Models = null;
            options.Progress?.Report(Interlocked.Increment(ref done) / (double)buckets.Length);
        });
    }

    private Bucket Recalibrated(Bucket bucket)
    {
        ModelDocument? Moved(double by)
        {
            effort.Work.Checkpoint();
            return Checked($"moving {bucket.Shift.Description}", nearby.Moved(bucket.Shift, by), bucket.Warnings);
        }

        if (Moved(bucket.Shift.Size) is { } up && Moved(-bucket.Shift.Size) is { } down)
            bucket.Models = new(up, down);
        return bucket;
    }

    private Mark[]? Under(ModelKind kind, Mark[] marks, List<string> warnings)
    {
        if (kind == nearby.Settings.Calibration.Model)
            return marks;
        var what = $"the {JsonNamingPolicy.CamelCase.ConvertName(kind.ToString())} model";
        return Checked(what, nearby.OfKind(kind), warnings) is { } other
            ? [.. options.Pricer.Price(other, trades, cancellation)]
            : null;
    }

    private ModelDocument? Checked(string what, Result<ModelDocument> calibrated, List<string> warnings)
    {
        if (!calibrated.IsSuccess)
        {
            warnings.Add($"The calibration for {what} failed: {calibrated.Failure.Message}");
            return null;
        }
        if (calibrated.Value.Fit.Quotes.Length != model.Fit.Quotes.Length)
            warnings.Add($"The calibration for {what} fitted another set of options, which is part of that figure.");
        else if (calibrated.Value.Fit.WorstBp > model.Fit.WorstBp + nearby.Settings.Calibration.ToleranceBp)
            warnings.Add($"The calibration for {what} fits its quotes less well, which is part of that figure.");
        return calibrated.Value;
    }

    private sealed record Bucket(QuoteShift Shift)
    {
        public ModelPair? Models { get; set; }

        /// <summary>For a unit of each trade.</summary>
        public double?[]? Slopes { get; set; }

        public List<string> Warnings { get; } = [];
    }
}

using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using LsvStream.Domain.Trades;
using LsvStream.Engine.Risk;
using LsvStream.Quant.Pricing;

namespace LsvStream.Publisher.Page;

/// <summary>One-touches across barriers under each kind of model, all calibrated to one model's quotes.</summary>
/// <param name="ModelSequence">The model whose quotes were used.</param>
/// <param name="Spot">Its spot.</param>
/// <param name="Expiry">Of the touches, which pay the domestic currency then.</param>
/// <param name="Curves">One for each kind.</param>
/// <param name="Failure">Why there are no curves.</param>
internal sealed record TouchGaps(
    long ModelSequence, double Spot, DateOnly? Expiry, TouchCurve[] Curves, string? Failure = null)
{
    /// <summary>The quoted expiry nearest to this is used: long enough for the three kinds to part.</summary>
    private const double ExpiryYears = 1;

    private static readonly ModelKind[] Kinds = [ModelKind.Lv, ModelKind.Lsv, ModelKind.Hybrid];

    /// <summary>Standard deviations of log spot from today's: chances of a touch from about 90% to 2%.</summary>
    private static readonly double[] Distances = [0.15, 0.4, 0.7, 1, 1.35, 1.8, 2.4];

    public static TouchGaps None(ModelDocument model, string reason) =>
        new(model.Sequence, model.Spot, Expiry: null, Curves: [], reason);

    public static TouchGaps Of(ModelDocument model, CancellationToken cancel)
    {
        if (model.Fit.Quotes.IsEmpty)
            return None(model, "This model lists no option quotes.");
        var nearby = NearbyModels.Of(model, cancel);
        if (!nearby.IsSuccess)
            return None(model, nearby.Failure.Message);
        Result<ModelDocument> Under(ModelKind kind) =>
            kind == nearby.Value.Settings.Calibration.Model ? model : nearby.Value.OfKind(kind);

        var atm = model.Fit.Quotes.OrderBy(quote => Math.Abs(quote.Time - ExpiryYears))
            .ThenBy(quote => Math.Abs(quote.Strike - model.Forward(quote.Time))).First();
        var touches = Touches(model, atm);
        TouchCurve[] curves = [.. Kinds.Select(kind => TouchCurve.Of(kind, Under(kind), touches, cancel))];
        return new(model.Sequence, model.Spot, atm.Expiry, curves);
    }

    private static OneTouchTrade[] Touches(ModelDocument model, FittedQuote atm)
    {
        var deviation = atm.MarketVol * Math.Sqrt(atm.Time);
        OneTouchTrade At(double distance)
        {
            var barrier = model.Spot * Math.Exp(distance * deviation);
            var touch = new OneTouchTrade { Id = "touch", Pair = model.Pair, Expiry = atm.Expiry, Notional = 1 };
            return distance > 0 ? touch with { Upper = barrier } : touch with { Lower = barrier };
        }

        return [.. Distances.SelectMany(distance => new[] { -distance, distance }).Order().Select(At)];
    }
}

/// <summary>The touches under one kind of model, lowest barrier first, or why there are none.</summary>
internal sealed record TouchCurve(ModelKind Kind, bool IsDegraded, TouchPoint[] Points, string? Failure = null)
{
    public static TouchCurve Of(
        ModelKind kind, Result<ModelDocument> model, OneTouchTrade[] touches, CancellationToken cancel)
    {
        if (!model.IsSuccess)
            return new(kind, IsDegraded: false, Points: [], model.Failure.Message);
        var marks = new Pricer().Price(model.Value, touches, cancel);
        return marks.Select(mark => mark.Error).FirstOrDefault(error => error is not null) is { } failure
            ? new(kind, IsDegraded: false, Points: [], failure.Message)
            : new(kind, model.Value.Status != ModelStatus.Ok, [.. touches.Zip(marks, TouchPoint.Of)]);
    }
}

/// <summary>A one-touch's value, as a share of its payout.</summary>
internal sealed record TouchPoint(double Barrier, double? Value, double? StandardError, double? BlackScholes)
{
    public static TouchPoint Of(OneTouchTrade touch, Mark mark) =>
        new(touch.Upper ?? touch.Lower!.Value, mark.Value, mark.StandardError, mark.BlackScholesValue);
}

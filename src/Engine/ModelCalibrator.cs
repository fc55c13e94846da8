using System.Collections.Immutable;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Risk;
using LsvStream.Domain.Settings;
using LsvStream.Domain.Trades;
using LsvStream.Engine.Recalibration;
using LsvStream.Engine.Risk;

namespace LsvStream.Engine;

/// <summary>Turns quotes into models, and models into risk. Its methods may be called from many threads.</summary>
/// <remarks>
/// A warm start buys only speed: the model agrees with a cold one on the same quotes. Points and touches that name no
/// spot are tied to the one that stood at their time, so a tick of spot alone moves no curve.
/// </remarks>
public static class ModelCalibrator
{
    private static readonly ShortRateCache ShortRates = new();

    /// <summary>Times the stages for a model's provenance. No number depends on it.</summary>
    private static readonly TimeProvider Stopwatch = TimeProvider.System;

    /// <summary>Calibrates a model to a pair's whole market.</summary>
    /// <param name="quotes">The pair's quotes and its two currencies'. The latest of each instrument stands.</param>
    /// <param name="options">The settings; null for the defaults.</param>
    /// <param name="previous">A model of a nearby market to start from, if there is one.</param>
    /// <param name="cancellationToken">Stops the calibration.</param>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Result<ModelDocument> Calibrate(
        IEnumerable<Quote> quotes, CalibrationOptions? options = null, ModelDocument? previous = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(quotes);
        options ??= new();
        var history = Checked(quotes);
        if (!history.IsSuccess)
            return history.Failure;
        var standing = new StandingQuotes(history.Value);
        var pair = options.Pair is { } named ? named : OnlyPair(standing);
        if (!pair.IsSuccess)
            return pair.Failure;
        var settings = options.For(pair.Value);
        if (!settings.IsSuccess)
            return settings.Failure;
        var market = new TiedPoints(history.Value).Tie(standing.For(pair.Value));
        return Run(pair.Value, market, settings.Value, previous, cancellationToken);
    }

    /// <summary>Calibrates a model's own market and settings again, with some quotes added or replaced.</summary>
    /// <param name="previous">The model, which is also the start.</param>
    /// <param name="ticks">The new quotes. One that is older than the model's for its instrument is ignored.</param>
    /// <param name="cancellationToken">Stops the calibration.</param>
    /// <returns>The new model, or <paramref name="previous"/> itself if the ticks change nothing.</returns>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Result<ModelDocument> Recalibrate(
        ModelDocument previous, IEnumerable<Quote> ticks, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(previous);
        ArgumentNullException.ThrowIfNull(ticks);
        if (previous.Provenance is not { Settings: { } settings, Quotes.IsEmpty: false } made)
            return Failure.BadInput("The model does not record its quotes and settings, so it cannot be recalibrated.");
        var recorded = Checked(made.Quotes);
        var fresh = Checked(ticks);
        if ((recorded.Failure ?? fresh.Failure) is { } invalid)
            return invalid;
        var market = TickedMarket.Of(previous.Pair, recorded.Value, fresh.Value);
        return Run(previous.Pair, market, settings, previous, cancellationToken);
    }

    /// <summary>The risk of each trade and of all, by moving the model's quotes and recalibrating.</summary>
    /// <param name="model">A model that records its quotes, as every calibrated one does.</param>
    /// <param name="trades">Trades on the model's pair.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Result<RiskReport> Risk(
        ModelDocument model, IEnumerable<Trade> trades, RiskOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(trades);
        return BookRisk.Of(model, [.. trades], options ?? new(), cancellationToken);
    }

    private static Result<ModelDocument> Run(
        CurrencyPair pair, ImmutableArray<Quote> quotes, ModelSettings settings, ModelDocument? previous,
        CancellationToken cancellation)
    {
        if (RecordedInputs.Check(pair, quotes, settings) is { } invalid)
            return invalid;
        var calibrator = new PairCalibrator(pair, settings, ShortRates, Stopwatch);
        if (previous is not null)
            calibrator.Restore(previous);
        var sequence = (previous?.Sequence ?? 0) + 1;
        var result = calibrator.Calibrate(new MarketSnapshot(pair, sequence, quotes), sequence, cancellation);
        return result.IsSuccess ? calibrator.Latest! : result.Failure;
    }

    /// <summary>The quotes with their times in UTC, or the first that is not valid.</summary>
    private static Result<List<Quote>> Checked(IEnumerable<Quote> quotes)
    {
        List<Quote> valid = [];
        foreach (var quote in quotes)
        {
            if (RecordedInputs.Check(quote) is { } invalid)
                return invalid;
            valid.Add(quote with { Time = quote.Time.ToUniversalTime() });
        }
        return valid;
    }

    private static Result<CurrencyPair> OnlyPair(StandingQuotes standing) => standing.Pairs.Count switch
    {
        0 => Failure.MissingData("There is no FX quote, so there is no pair to calibrate."),
        1 => standing.Pairs.Single(),
        var count => Failure.BadInput($"The quotes are of {count} pairs: name one in CalibrationOptions.Pair."),
    };
}

using LsvStream.Domain.Markets;
using LsvStream.Domain.Models;
using LsvStream.Engine.Recalibration;
using LsvStream.Messaging.Ownership;
using LsvStream.Messaging.Running;

namespace LsvStream.Calibrator.Streaming;

/// <summary>What the calibrator remembers of a pair under one lease. Its worker writes it; a scrape may read it at any time.</summary>
internal sealed class OwnedPair(Lease lease, TimeProvider clock)
{
    public Lease Lease => lease;

    /// <summary>Null until it is restored from the models topic, and again after a fault may have left it half updated.</summary>
    public PairCalibrator? Calibrator { get; set; }

    /// <summary>The last model that the broker acknowledged, and when.</summary>
    public PublishedModel? Published { get; set; }

    /// <summary>The last outcome; null before the first.</summary>
    public PairStatus? Status { get; set; }

    /// <summary>A failure that names a number has a new reason on every tick.</summary>
    public Throttle FailureLog { get; } = new(TimeSpan.FromSeconds(10), clock);
}

internal sealed record PublishedModel(ModelDocument Model, DateTimeOffset At);

using LsvStream.Domain.Controls;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Models;
using LsvStream.Engine.Recalibration;
using LsvStream.Messaging;
using LsvStream.Messaging.Ownership;
using LsvStream.Messaging.Running;

namespace LsvStream.Calibrator.Streaming;

/// <summary>
/// What is remembered of a pair under one lease. Its worker writes it; a scrape may read it at any time.
/// </summary>
internal sealed class OwnedPair(Lease lease, TimeProvider clock)
{
    // A failure that names a number has a new reason on every tick.
    private static readonly TimeSpan FailureLogInterval = TimeSpan.FromSeconds(10);

    private MessageContext? unconfirmed;
    private bool isResting;

    public Lease Lease => lease;

    /// <summary>Null until the first turn, and again after a fault may have left it half updated.</summary>
    public PairCalibrator? Calibrator { get; set; }

    /// <summary>The controls that <see cref="Calibrator"/> was made with.</summary>
    public IReadOnlyList<ChangeSettings> SettingChanges { get; set; } = [];

    /// <summary>The last model that the broker acknowledged, and when.</summary>
    public PublishedModel? Published { get; set; }

    /// <summary>The clock's timestamp when work began on the last model of this lease.</summary>
    public long? ModelBegunAt { get; set; }

    /// <summary>Whether the next turn is likely to take long, as the first does.</summary>
    public bool IsSlow { get; set; } = true;

    /// <summary>The last outcome; null before the first.</summary>
    public PairStatus? Status { get; set; }

    /// <summary>Held while a status is handed to its writer, so that an old one cannot overtake a new one.</summary>
    public Lock StatusGate { get; } = new();

    /// <summary>The context of the latest snapshot, if it needed no model and subscribers have not been told.</summary>
    public MessageContext? Unconfirmed { get => unconfirmed; set => Volatile.Write(ref unconfirmed, value); }

    public Throttle FailureLog { get; } = new(FailureLogInterval, clock);

    public MessageContext? TakeUnconfirmed() => Interlocked.Exchange(ref unconfirmed, null);

    /// <summary>False if the pair is resting already.</summary>
    public bool TryBeginRest() => !Interlocked.Exchange(ref isResting, true);

    public void EndRest() => Volatile.Write(ref isResting, false);
}

internal sealed record PublishedModel(ModelDocument Model, DateTimeOffset At);

using System.Collections.Concurrent;
using System.Collections.Immutable;
using LsvStream.Domain.Controls;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging;
using LsvStream.Messaging.State;

namespace LsvStream.Ingest.Folding;

/// <summary>Passes controls, and operators' tombstones of pairs, from the tables' threads to the folding one.</summary>
internal sealed class Instructions
{
    private readonly TopicTable<Control> controls;
    private readonly ConcurrentDictionary<CurrencyPair, bool> removals = [];
    private HashSet<TopicRecord> refused = [];
    private int controlsChanged;

    public Instructions(TopicTable<Control> controls, TopicTable<MarketSnapshot> markets)
    {
        this.controls = controls;
        controls.Changed += _ => Volatile.Write(ref controlsChanged, 1);
        markets.Changed += entry =>
        {
            // Ingest's own tombstone comes back too, by when the pair may have been quoted again.
            var isOperators = entry.IsTombstone && !entry.Record.Headers.Has(RecordHeaders.Writer);
            if (isOperators && CurrencyPair.Parse(entry.Key) is { IsSuccess: true } pair)
                removals[pair.Value] = true;
        };
    }

    /// <summary>The controls for which there was no room, each once, for the folding thread to report.</summary>
    public Queue<(TopicRecord Record, Failure Cause)> Unreported { get; } = [];

    /// <summary>The controls in force, oldest first, for a fold that is about to be restored from the tables.</summary>
    public ImmutableArray<Control> Start()
    {
        removals.Clear();
        Volatile.Write(ref controlsChanged, 0);
        return InForce();
    }

    /// <summary>False if there was nothing new.</summary>
    public bool PassTo(QuoteFold fold)
    {
        if (!removals.IsEmpty)
        {
            foreach (var pair in removals.Keys.Where(pair => removals.TryRemove(pair, out _)))
                fold.Remove(pair);
        }
        if (Interlocked.Exchange(ref controlsChanged, 0) == 0)
            return false;
        fold.Obey(InForce());
        return true;
    }

    private ImmutableArray<Control> InForce()
    {
        var room = new ControlRoom();
        var reported = refused;
        var inForce = ImmutableArray.CreateBuilder<Control>();
        refused = [];
        foreach (var (control, record) in GivenControl.InOrder(controls.Entries))
        {
            if (room.Admit(control) is not { } cause)
                inForce.Add(control);
            else if (refused.Add(record) && !reported.Contains(record))
                Unreported.Enqueue((record, cause));
        }
        return inForce.ToImmutable();
    }
}

using LsvStream.Messaging.Client;

namespace LsvStream.Messaging.Ownership;

/// <summary>One turn as the active instance: its lease, and a reader that starts at the group's offsets.</summary>
internal sealed class ReadingTurn
{
    private readonly GroupMember member;
    private long storedCount;
    private bool isHistoryRead;
    private bool isHistoryStored;

    public ReadingTurn(Lease lease, TopicReader reader, GroupMember member)
    {
        Lease = lease;
        Reader = reader;
        this.member = member;
        // A position also moves with no record read: past a transaction's marker, or back in a topic made again.
        reader.EndReached += () =>
        {
            if (reader.Count == storedCount && lease.IsHeld)
                Commit();
        };
    }

    public Lease Lease { get; }

    public TopicReader Reader { get; }

    /// <summary>The older records that the reader started after; null if there are none.</summary>
    /// <remarks>No offset is stored until they are read, so that a successor reads them if need be.</remarks>
    public TopicHistory? History { get; init; }

    /// <summary>Says that the next <see cref="Store"/> covers the effects of <see cref="History"/> too.</summary>
    public void NoteHistoryRead() => isHistoryRead = true;

    /// <summary>
    /// Stores the reader's position. Call it only when the effects of all that was read are acknowledged.
    /// </summary>
    public void Store()
    {
        Lease.ThrowIfLost();
        Reader.MarkRead();
        storedCount = Reader.Count;
        isHistoryStored = isHistoryRead;
        Commit();
    }

    private void Commit()
    {
        if (History is null || isHistoryStored)
            member.Offsets.Store([.. Reader.Positions]);
    }
}

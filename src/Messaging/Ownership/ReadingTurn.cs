using LsvStream.Messaging.Client;

namespace LsvStream.Messaging.Ownership;

/// <summary>One turn as the active instance: its lease, and a reader that starts at the group's offsets.</summary>
internal sealed class ReadingTurn
{
    private readonly GroupMember member;
    private long storedCount;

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
    /// <remarks>No offset is stored while there are, so that a successor reads them if this instance does not.</remarks>
    public TopicHistory? History { get; set; }

    /// <summary>Stores the reader's position. Call it only when the effects of all that was read are acknowledged.</summary>
    public void Store()
    {
        Lease.ThrowIfLost();
        Reader.MarkRead();
        storedCount = Reader.Count;
        Commit();
    }

    private void Commit()
    {
        if (History is null)
            member.Store([.. Reader.Positions]);
    }
}

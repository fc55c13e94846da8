using LsvStream.Domain.Controls;
using LsvStream.Domain.Primitives;

namespace LsvStream.Messaging.State;

/// <summary>A control on the topic, with its record.</summary>
internal sealed record GivenControl(Control Control, TopicRecord Record)
{
    /// <summary>Oldest first, which is the order in which they are admitted and applied.</summary>
    public static List<GivenControl> InOrder(IEnumerable<TopicEntry<Control>> entries) =>
    [
        .. entries.Where(entry => entry.Value is not null)
            .Select(entry => new GivenControl(entry.Value!, entry.Record))
            .OrderBy(given => given.Record.Timestamp)
            .ThenBy(given => given.Record.Offset),
    ];

    /// <summary>Those for which there is room, oldest first.</summary>
    public static List<GivenControl> InForce(IEnumerable<TopicEntry<Control>> entries)
    {
        var room = new ControlRoom();
        return InOrder(entries).FindAll(given => room.Admit(given.Control) is null);
    }

    /// <summary>Why a control would not be in force if it were given now; null if it would.</summary>
    public static Failure? Refusal(IEnumerable<TopicEntry<Control>> entries, Control next)
    {
        var room = new ControlRoom();
        foreach (var earlier in InOrder(entries).Where(given => given.Control.Id != next.Id))
            room.Admit(earlier.Control);
        return room.Admit(next);
    }
}

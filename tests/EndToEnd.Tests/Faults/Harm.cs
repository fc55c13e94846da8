using LsvStream.EmbeddedBroker;
using LsvStream.EndToEnd.Tests.Fixtures;
using LsvStream.EndToEnd.Tests.Service;

namespace LsvStream.EndToEnd.Tests.Faults;

/// <summary>Steps that the tests of faults share.</summary>
internal static class Harm
{
    /// <summary>The least that the setting allows, so that a test does not wait long for an alarm.</summary>
    public const string QuickAlarms = "service__stallSeconds=3";

    /// <summary>Deletes the topic and makes it again as it was, but empty.</summary>
    public static void Empty(this LoopbackBroker broker, string topic)
    {
        var lost = broker.Topics.Find(topic)!;
        broker.Topics.Delete(topic);
        broker.Topics.Create(topic, lost.Partitions.Length, lost.Partitions[0].Replicas.Length, lost.Settings);
    }

    public static void MoveLeaders(this LoopbackBroker broker, string topic, int leader)
    {
        for (var partition = 0; partition < broker.Topics.Find(topic)!.Partitions.Length; partition++)
            broker.Topics.MoveLeader(topic, partition, leader);
    }

    /// <summary>Sends a market and a trade, and waits for its first value.</summary>
    public static async Task<WireMessage> MarkOneTradeAsync(this WireClient wire, string id)
    {
        await wire.SendAsync(SmallMarket.Of("EURUSD"));
        await wire.SendAsync("trades", id, SmallMarket.NoTouch(id, "EURUSD"));
        return await wire.MarkAtAsync(id, 1.1);
    }

    public static Task TickAsync(this WireClient wire, double spot, int second, string pair = "EURUSD") =>
        wire.SendAsync("quotes.fx", pair, Quotes.Spot(pair, spot, second));

    public static Task<WireMessage> MarkAtAsync(this WireClient wire, string id, double spot) =>
        wire.WaitForAsync("marks", id, mark => mark.Bytes is not null && mark.HasNumber("spot", spot));
}

using System.Globalization;
using System.Text;
using LsvStream.Domain.Quotes;
using LsvStream.EndToEnd.Tests.Fixtures;
using static LsvStream.EndToEnd.Tests.Feed.FeedDesk;

namespace LsvStream.EndToEnd.Tests.Feed;

public sealed class CorruptedWeekTests
{
    /// <summary>Enough for one of each corruption.</summary>
    private const int DefaultTicks = 1100;

    /// <summary>A true gap stands at its third tick.</summary>
    private const int TicksHeldInGaps = 2 * SimulatedWeek.Gaps;

    private static readonly double[] BarrierDistances = [0.005, 0.015, 0.03, 0.06, 0.09];

    [Fact]
    public async Task A_week_with_one_tick_in_a_hundred_corrupted_is_marked_like_the_clean_one()
    {
        var ticks = Variable("LSV_TEST_TICKS", DefaultTicks);
        var steps = SimulatedWeek.Steps(ticks, Variable("LSV_TEST_SEED", 1)).ToList();
        await using var clean = await StartAsync();
        await using var damaged = await StartAsync();
        await Task.WhenAll(BookAsync(clean), BookAsync(damaged));
        List<Comparison> compared = [];
        foreach (var step in steps)
        {
            await Task.WhenAll(clean.SendAsync(step.True), damaged.SendAsync(step.True));
            if (step.Corrupt is not null)
                await damaged.SendMisstampedAsync(step.Corrupt);
            if (step.Corrupt is null && step != steps[^1])
                continue;
            var marks = await Task.WhenAll(clean.SettleAsync(), damaged.SettleAsync());
            compared.AddRange(marks[0].Keys.Select(id => new Comparison(marks[0][id], marks[1][id])));
        }

        var truths = steps.Select(step => Encoding.UTF8.GetString(QuoteJson.Serialize(step.True))).ToHashSet();
        int Delayed(FeedDesk desk) =>
            desk.Wire.Messages("rejects").Count(reject => truths.Contains(reject.Text("payload")!));
        await Eventually.TrueAsync(
            () => Math.Min(Delayed(clean), Delayed(damaged)) >= TicksHeldInGaps, "the reports of the true gaps");
        TestContext.Current.TestOutputHelper?.WriteLine(
            $"{steps.Count} messages, {steps.Count(step => step.Corrupt is not null)} corrupted. "
            + $"{compared.Count} marks compared: {compared.Count(each => each.IsWarned)} warned, "
            + $"{compared.Count(each => !each.IsWithinError)} beyond their error. "
            + $"True ticks delayed: {Delayed(clean)} in the clean week, and {Delayed(damaged)} in the damaged one.");
        Assert.All(compared, each => Assert.Equal(each.Clean.Text("state"), each.Damaged.Text("state")));
        Assert.All(compared, each => Assert.True(each.IsWithinError || each.IsWarned, $"{each}"));
        Assert.Equal(["live", "touched"], compared.Select(each => each.Clean.Text("state")).Distinct().Order());
        Assert.Equal(TicksHeldInGaps, clean.Wire.Messages("rejects").Count);
        Assert.Equal(TicksHeldInGaps, Delayed(damaged));
    }

    private static int Variable(string name, int usual) =>
        Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : usual;

    private static async Task BookAsync(FeedDesk desk)
    {
        foreach (var distance in BarrierDistances)
        {
            await desk.BookAsync($"up {distance}", "upper", SimulatedWeek.FirstSpot * (1 + distance));
            await desk.BookAsync($"down {distance}", "lower", SimulatedWeek.FirstSpot * (1 - distance));
        }
    }

    private sealed record Comparison(WireMessage Clean, WireMessage Damaged)
    {
        public bool IsWithinError =>
            Math.Abs(Clean.Number("value") - Damaged.Number("value")) <= Damaged.Number("standardError");

        public bool IsWarned => Codes(Damaged).Except(Codes(Clean)).Any();

        public override string ToString() => $"{Clean.Json} beside {Damaged.Json}";
    }
}

using LsvStream.Domain.Models;
using LsvStream.Host.Cli;

namespace LsvStream.Host.Tests.Cli;

public sealed class ModelVerdictTests
{
    private static readonly ModelDocument Degraded =
        ModelJson.Parse(File.ReadAllBytes(TestFiles.Data("v1/model.json"))).Value with
        {
            Status = ModelStatus.Degraded,
            Warnings =
            [
                new("steepLeverage", "The leverage is too steep."),
                new("beyondMaxExpiry", $"Dropped {string.Join(", ", Enumerable.Repeat("EURUSD 15Y 25RR", 44))}."),
                new("noCaps", "The USD rate is deterministic."),
                new("outlier", "EURUSD 7Y ATM stands out."),
            ],
        };

    [Fact]
    public void What_needs_action_leads_the_routine_is_folded_and_the_reason_ends()
    {
        var lines = ModelVerdict.Lines(Degraded, showsAll: false).ToList();

        Assert.Equal("warning (outlier): EURUSD 7Y ATM stands out.", lines[0]);
        Assert.StartsWith("Routine: beyondMaxExpiry, noCaps.", lines[1], StringComparison.Ordinal);
        Assert.Matches(@"(?s)^Status degraded: .*\(steepLeverage\):.*too\s+steep\.$", string.Join('\n', lines[2..]));
    }

    [Fact]
    public void A_long_list_is_wrapped_and_loses_nothing()
    {
        var lines = ModelVerdict.Lines(Degraded, showsAll: true).ToList();

        Assert.All(lines, line => Assert.InRange(line.Length, 1, 120));
        Assert.Equal(44, string.Join(' ', lines).Split("25RR").Length - 1);
    }
}
